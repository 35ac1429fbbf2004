import { checkArgument, TinguinError } from '../../protocol/errors.ts';
import { MAX_GROUP_DEPTH } from '../../protocol/limits.ts';
import { EditField } from './fields.ts';
import { checkIsView, fieldsOf, isList, View, type Question } from './view.ts';

/** A frame around views of any kind. */
export class ContainerGroup extends View {
  /** @internal */
  readonly kind: 'ContainerGroup' | 'EditGroup' = 'ContainerGroup';
  /** @internal */
  readonly views: readonly View[];
  /** @internal */
  readonly title: string | undefined;
  readonly #depth: number;

  constructor(views: readonly View[], title?: string) {
    super();
    checkArgument(isList(views), "Pass a group's views as an array.");
    views.forEach(checkIsView);
    this.views = [...views];
    this.title = title;
    this.#depth = 1 + Math.max(0, ...views.map((view) => (#depth in view ? view.#depth : 0)));
    if (this.#depth > MAX_GROUP_DEPTH) {
      throw new TinguinError(
        'too-large',
        `Groups are nested over the limit of ${MAX_GROUP_DEPTH}.`,
      );
    }
  }

  /** @internal */
  override fields(): Question[] {
    return fieldsOf(this.views);
  }
}

/** A frame around EditFields and PasswordFields, which all get the same size. */
export class EditGroup extends ContainerGroup {
  /** @internal */
  override readonly kind = 'EditGroup';

  constructor(editFields: readonly EditField[], title?: string) {
    super(editFields, title);
    checkArgument(
      editFields.every((field) => field instanceof EditField),
      'An EditGroup holds only EditFields and PasswordFields. Use a ContainerGroup for other views.',
    );
  }
}

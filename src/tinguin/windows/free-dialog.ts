import { TinguinError } from '../../protocol/errors.ts';
import { ButtonGroup, PopupGroup, RadioGroup, type Alignment } from '../views/choices.ts';
import { CheckBox, EditField, PasswordField, TextArea } from '../views/fields.ts';
import { ContainerGroup, EditGroup } from '../views/groups.ts';
import { HTMLText, Space, Text, type TextLook } from '../views/texts.ts';
import { checkIsView, resultOf, type Result, type View } from '../views/view.ts';
import { Dialog } from './dialog.ts';

/**
 * A form made of views, with two buttons. Each `add…` method returns the view that it made.
 *
 * ```ts
 * const dialog = new FreeDialog('Delivery');
 * const name = dialog.addEditField('Name', '', true);
 * dialog.endDialog('Send', 'Cancel');
 * session.addWindow(dialog);
 * if ((await dialog.modally()) === 'Send') console.log(name.getValue());
 * ```
 */
export class FreeDialog extends Dialog {
  /** @internal */
  readonly kind = 'FreeDialog';
  #ended = false;

  /** Adds a view that was made with its own constructor. */
  add<V extends View>(view: V): V {
    if (this.#ended) throw new TinguinError('invalid-state', 'Add all views before endDialog().');
    checkIsView(view);
    this.store.setState(({ views }) => ({ views: [...views, view] }));
    return view;
  }

  /** Adds plain text. */
  addText(text: string, ...look: TextLook): Text {
    return this.add(new Text(text, ...look));
  }

  /** Adds formatted text. The HTML is sanitised before it is shown. */
  addHTMLText(html: string): HTMLText {
    return this.add(new HTMLText(html));
  }

  /** Adds a group of buttons, one for each element. */
  addButtonGroup<T>(elements: readonly T[], alignment?: Alignment, title?: string): ButtonGroup<T> {
    return this.add(new ButtonGroup(elements, alignment, title));
  }

  /** Adds radio buttons, with which the person chooses one of the elements. */
  addRadioGroup<T>(title: string, elements: readonly T[], alignment?: Alignment): RadioGroup<T> {
    return this.add(new RadioGroup(title, elements, alignment));
  }

  /** Adds a drop-down list, from which the person chooses one of the elements. */
  addPopupGroup<T>(elements: readonly T[], title?: string): PopupGroup<T> {
    return this.add(new PopupGroup(elements, title));
  }

  /** Adds a field for one line of text. It takes the same arguments as {@link EditField}. */
  addEditField(...field: ConstructorParameters<typeof EditField>): EditField {
    return this.add(new EditField(...field));
  }

  /** Adds a field that hides what is typed. It takes the same arguments as {@link EditField}. */
  addPasswordField(...field: ConstructorParameters<typeof PasswordField>): PasswordField {
    return this.add(new PasswordField(...field));
  }

  /**
   * Adds a field for several lines of text. `text` is its label, and `edittext` its first value.
   */
  addTextArea(text: string, edittext?: string, mustInput?: boolean): TextArea {
    return this.add(new TextArea(text, edittext, mustInput));
  }

  /** Adds a check box. With `mustInput`, the person must tick it to submit the dialog. */
  addCheckBox(text: string, checked?: boolean, mustInput?: boolean): CheckBox {
    return this.add(new CheckBox(text, checked, mustInput));
  }

  /** Adds several text fields as one group, with an optional title. */
  addEditGroup(editFields: readonly EditField[], title?: string): EditGroup {
    return this.add(new EditGroup(editFields, title));
  }

  /** Adds views of any kind as one group, with an optional title. */
  addGroup(views: readonly View[], title?: string): ContainerGroup {
    return this.add(new ContainerGroup(views, title));
  }

  /** Adds a gap of the given number of pixels. */
  addSpace(pixel: number): Space {
    return this.add(new Space(pixel));
  }

  /**
   * Names the two buttons. No view can be added afterwards. An invalid field blocks the left
   * button, but never the right one.
   */
  endDialog(leftButtonText: string = 'OK', rightButtonText: string = 'Cancel'): void {
    this.setLabels({ left: leftButtonText, right: rightButtonText });
    this.#ended = true;
  }

  /** @internal For a prompt that is answered by buttons among its views. It has no left button. */
  endWithCancel(): void {
    this.store.setState({ labels: { left: '', right: 'Cancel' } });
    this.#ended = true;
  }

  /** Every field's answer, by its label. A label that comes again gets ` (2)`, ` (3)` and so on. */
  getResult(): Result {
    return resultOf(this.store.getState().views);
  }
}

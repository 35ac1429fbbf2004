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

  addText(text: string, ...look: TextLook): Text {
    return this.add(new Text(text, ...look));
  }

  addHTMLText(html: string): HTMLText {
    return this.add(new HTMLText(html));
  }

  addButtonGroup<T>(elements: readonly T[], alignment?: Alignment, title?: string): ButtonGroup<T> {
    return this.add(new ButtonGroup(elements, alignment, title));
  }

  addRadioGroup<T>(title: string, elements: readonly T[], alignment?: Alignment): RadioGroup<T> {
    return this.add(new RadioGroup(title, elements, alignment));
  }

  addPopupGroup<T>(elements: readonly T[], title?: string): PopupGroup<T> {
    return this.add(new PopupGroup(elements, title));
  }

  addEditField(...field: ConstructorParameters<typeof EditField>): EditField {
    return this.add(new EditField(...field));
  }

  addPasswordField(...field: ConstructorParameters<typeof PasswordField>): PasswordField {
    return this.add(new PasswordField(...field));
  }

  addTextArea(text: string, edittext?: string, mustInput?: boolean): TextArea {
    return this.add(new TextArea(text, edittext, mustInput));
  }

  addCheckBox(text: string, checked?: boolean, mustInput?: boolean): CheckBox {
    return this.add(new CheckBox(text, checked, mustInput));
  }

  addEditGroup(editFields: readonly EditField[], title?: string): EditGroup {
    return this.add(new EditGroup(editFields, title));
  }

  addGroup(views: readonly View[], title?: string): ContainerGroup {
    return this.add(new ContainerGroup(views, title));
  }

  addSpace(pixel: number): Space {
    return this.add(new Space(pixel));
  }

  /** Names the buttons, and ends the list of views. Fields can block the left button only. */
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

import { t } from '../../protocol/language/words.ts';
import { MAX_LINE_CHARACTERS } from '../../protocol/limits.ts';
import { visibleLine, visibleText } from '../../protocol/text/visible-text.ts';
import type {
  Answers,
  ChoiceSpec,
  FieldSpec,
  SecretFieldSpec,
  TextFieldSpec,
  ViewSpec,
} from '../../protocol/views.ts';
import { ButtonGroup, PopupGroup, RadioGroup, type Choice } from '../../tinguin/views/choices.ts';
import type { Field } from '../../tinguin/views/field.ts';
import { CheckBox, EditField, PasswordField, TextArea } from '../../tinguin/views/fields.ts';
import { ContainerGroup } from '../../tinguin/views/groups.ts';
import { HTMLText, Space, Text } from '../../tinguin/views/texts.ts';
import type { View } from '../../tinguin/views/view.ts';
import { typedParts } from './typed-text.ts';

interface FormValues {
  answers: Answers;
  secrets: Record<string, string>;
  typed: string[];
}

/** A site's text keeps its line breaks. Tabs go, because in a receipt a tab means the next cell. */
export function visibleParagraph(text: string): string {
  return visibleText(text.replace(/\r\n?/g, '\n').replaceAll('\t', '    '));
}

function textField(spec: TextFieldSpec | SecretFieldSpec): EditField {
  const Kind = { EditField, PasswordField, TextArea }[spec.type];
  // Browsers turn CR and CRLF into LF. Doing so here lets an untouched field still equal its
  // prefill.
  const value = 'value' in spec ? spec.value?.replace(/\r\n?/g, '\n') : undefined;
  return new Kind(visibleLine(spec.label), value, spec.mustInput).setValidator(({ length }) =>
    length > MAX_LINE_CHARACTERS
      ? t('Use at most {max} characters.', { max: MAX_LINE_CHARACTERS })
      : undefined,
  );
}

interface Option {
  value: string;
  toString: () => string;
}

function choice(spec: ChoiceSpec): Choice<Option> {
  const label = visibleLine(spec.label);
  const options = spec.options.map((value) => ({ value, toString: () => visibleLine(value) }));
  const group = {
    ButtonGroup: () => new ButtonGroup(options, spec.alignment, label),
    RadioGroup: () => new RadioGroup(label, options, spec.alignment),
    PopupGroup: () => new PopupGroup(options, label),
  }[spec.type]();
  // Nothing is chosen for the person, unless the site says so.
  group.select(options.find(({ value }) => value === spec.value));
  return group.setMustInput(spec.mustInput ?? false);
}

/**
 * Builds the views that a site has described, with invisible characters in their text spelt out.
 */
export function buildForm(specs: readonly ViewSpec[]): { views: View[]; read: () => FormValues } {
  const readers: ((values: FormValues) => void)[] = [];

  function buildField(spec: FieldSpec): Field<unknown> {
    const { name } = spec;
    if (spec.type === 'CheckBox') {
      const box = new CheckBox(visibleLine(spec.label), spec.value, spec.mustInput);
      readers.push(({ answers }) => (answers[name] = box.getValue()));
      return box;
    }
    if ('options' in spec) {
      const group = choice(spec);
      readers.push(({ answers }) => (answers[name] = group.selected()?.value ?? null));
      return group;
    }
    const field = textField(spec);
    const prefill = field.getValue();
    readers.push(({ answers, secrets, typed }) => {
      (spec.type === 'PasswordField' ? secrets : answers)[name] = field.getValue();
      typed.push(...typedParts(prefill, field.getValue()));
    });
    return field;
  }

  function build(spec: ViewSpec): View {
    if ('name' in spec) return buildField(spec).setHint(visibleLine(spec.hint ?? ''));
    if (spec.type === 'Text') return new Text(visibleParagraph(spec.text));
    if (spec.type === 'HTMLText') return new HTMLText(spec.html);
    if (spec.type === 'Space') return new Space(spec.pixels);
    return new ContainerGroup(spec.views.map(build), visibleLine(spec.title ?? ''));
  }

  return {
    views: specs.map(build),
    read() {
      const values: FormValues = { answers: {}, secrets: {}, typed: [] };
      for (const read of readers) read(values);
      return values;
    },
  };
}

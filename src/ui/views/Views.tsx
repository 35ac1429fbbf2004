import { memo, type CSSProperties, type ReactNode } from 'react';
import type { ButtonGroup, PopupGroup, RadioGroup } from '../../tinguin/views/choices.ts';
import type { CheckBox, EditField } from '../../tinguin/views/fields.ts';
import type { ContainerGroup } from '../../tinguin/views/groups.ts';
import type { FileField, Links, Ways } from '../../tinguin/views/own-views.ts';
import type { HTMLText, Space, Text } from '../../tinguin/views/texts.ts';
import type { View } from '../../tinguin/views/view.ts';
import { Html } from '../html/Html.tsx';
import { CheckBoxView, OptionsView, PopupView } from './ChoiceViews.tsx';
import { EditView } from './EditView.tsx';
import { FileView, LinksView, WaysView } from './OwnViews.tsx';

type KnownView =
  | Text
  | HTMLText
  | Space
  | EditField
  | CheckBox
  | ButtonGroup
  | RadioGroup
  | PopupGroup
  | ContainerGroup
  | Links
  | Ways
  | FileField;

function textStyle({ look }: Text): CSSProperties {
  const [first, color, font] = look;
  if (typeof first !== 'string') return { fontSize: first };
  return { backgroundColor: first, color, font, padding: '0.25em 0.5em' };
}

function OneView({ view }: { view: KnownView }): ReactNode {
  switch (view.kind) {
    case 'Text':
      return (
        <p className="tg-text" dir="auto" style={textStyle(view)}>
          {view.text}
        </p>
      );
    case 'HTMLText':
      return <Html html={view.html} />;
    case 'Space':
      return <div className="tg-space" style={{ height: view.pixels }} />;
    case 'EditField':
    case 'PasswordField':
    case 'TextArea':
      return <EditView field={view} />;
    case 'Links':
      return <LinksView view={view} />;
    case 'Ways':
      return <WaysView view={view} />;
    case 'FileField':
      return <FileView field={view} />;
    case 'CheckBox':
      return <CheckBoxView field={view} />;
    case 'ButtonGroup':
    case 'RadioGroup':
      return <OptionsView field={view} />;
    case 'PopupGroup':
      return <PopupView field={view} />;
    case 'ContainerGroup':
    case 'EditGroup':
      return (
        <fieldset className="tg-group tg-stack">
          {view.title && <legend dir="auto">{view.title}</legend>}
          <Views views={view.views} />
        </fieldset>
      );
  }
}

export const Views = memo(function Views({ views }: { views: readonly View[] }): ReactNode {
  return views.map((view) => <OneView key={view.id} view={view as KnownView} />);
});

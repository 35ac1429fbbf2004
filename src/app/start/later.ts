// What a lone request does without. It is loaded in one piece, when any of it is first drawn.
export { SessionBar } from '../../ui/chrome/SessionBar.tsx';
export { Handles } from '../../ui/desktop/Handles.tsx';
export { WindowBody } from '../../ui/windows/WindowBody.tsx';

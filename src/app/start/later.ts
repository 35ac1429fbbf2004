// Components that a single request does not need. They load together when one is first drawn.
export { SessionBar } from '../../ui/chrome/SessionBar.tsx';
export { Handles } from '../../ui/desktop/Handles.tsx';
export { WindowBody } from '../../ui/windows/WindowBody.tsx';

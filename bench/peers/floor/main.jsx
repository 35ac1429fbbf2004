// The least that any window made of these libraries must do.
import DOMPurify from 'dompurify';
import { createRoot } from 'react-dom/client';
import { create } from 'zustand';

const useText = create(() => ({ text: `DOMPurify ${DOMPurify.version}` }));

function Page() {
  return <p aria-label="Request">{useText(({ text }) => text)}</p>;
}

createRoot(document.getElementById('app')).render(<Page />);

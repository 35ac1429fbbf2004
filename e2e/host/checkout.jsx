import { StrictMode, useState } from 'react';
import { createRoot } from 'react-dom/client';
import { useConfirmation } from 'tinguin/react';

function Checkout() {
  const { confirm, state, error, receipt, redirect } = useConfirmation(
    new URLSearchParams(location.search).get('tinguin'),
  );
  return (
    <>
      <button onClick={() => confirm(window.request).then((value) => (window.resolved = value))}>
        Pay
      </button>
      {redirect && <button onClick={redirect}>Without a popup</button>}
      <output>{[state, error?.code, receipt?.slice(0, 2)].filter(Boolean).join(' ')}</output>
    </>
  );
}

function Shop() {
  const [isOpen, setIsOpen] = useState(true);
  return (
    <>
      {isOpen && <Checkout />}
      <button onClick={() => setIsOpen(false)}>Leave</button>
    </>
  );
}

createRoot(document.getElementById('shop')).render(
  <StrictMode>
    <Shop />
  </StrictMode>,
);

import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import * as tinguin from 'tinguin';
import { CryptoMan } from 'tinguin/crypto';
import * as legacy from 'tinguin/crypto/legacy';
import { vaultDialogs } from 'tinguin/vault';
import 'tinguin/style.css';

const { Tinguin, TinguinManager } = tinguin;

await TinguinManager.init();
createRoot(document.getElementById('app')).render(
  <StrictMode>
    <Tinguin />
  </StrictMode>,
);

// The tests play the rest of the program.
Object.assign(window, { tinguin, CryptoMan, legacy, vaultDialogs });

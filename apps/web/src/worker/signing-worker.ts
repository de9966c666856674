// The worker of a page that only signs. Without the verifier, it is a third of the size.
import { expose } from 'comlink';
import { keepErrorCodes } from './errors.ts';
import { prepareHashing, signingWork } from './signing-work.ts';

keepErrorCodes();
expose(signingWork);
prepareHashing();

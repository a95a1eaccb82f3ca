import {call} from './api.js';
import {el} from './dom.js';

export function login(onDone) {
  const secret = el('input', {type: 'password', name: 'token', required: true, autocomplete: 'current-password', size: 36});
  const verdict = el('p', {role: 'alert'});
  const onsubmit = async event => {
    event.preventDefault();
    try {
      await call('session', {method: 'POST', headers: {Authorization: 'Bearer ' + secret.value.trim()}});
      onDone();
    } catch (error) {
      verdict.textContent = `Not logged in: ${error.status ? error.message : 'that is no key, or the service does not answer'}.`;
    }
  };
  return {
    title: 'Log in',
    element: el('section', {},
      el('h1', {}, 'Log in'),
      el('p', {}, 'Use the API key from this service’s operator, or a token from your identity provider.'),
      el('form', {onsubmit}, el('label', {}, 'Key or token', secret), el('button.chief', {}, 'Log in')),
      verdict),
  };
}

// Stands in for `debug` in the bundles. Under DEBUG=*, simple-git would print git's whole environment, tokens included.
const silent = () => Object.assign(() => undefined, { namespace: "", extend: silent });

module.exports = Object.assign(silent, { formatters: {} });

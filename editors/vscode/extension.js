// Starts `sma lsp` for the files whose language is SMA/BASIC.

const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

/** @type {LanguageClient | undefined} */
let client;

/** @returns {Promise<void>} */
exports.activate = () => {
  const command = workspace.getConfiguration("sma").get("path", "sma");
  const server = { command, args: ["lsp"] };
  client = new LanguageClient("sma", "SMA/BASIC", server, {
    documentSelector: ["file", "untitled"].map((scheme) => ({ scheme, language: "smabasic" })),
    synchronize: { fileEvents: workspace.createFileSystemWatcher("**/sma.toml") },
  });
  return client.start();
};

/** @returns {Promise<void> | undefined} */
exports.deactivate = () => client?.stop();

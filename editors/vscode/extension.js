// Starts `sma lsp` for the files whose language is SMA/BASIC.

const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

exports.activate = () => {
  const server = { command: workspace.getConfiguration("sma").get("path"), args: ["lsp"] };
  client = new LanguageClient("sma", "SMA/BASIC", server, {
    documentSelector: ["file", "untitled"].map((scheme) => ({ scheme, language: "smabasic" })),
    synchronize: { fileEvents: workspace.createFileSystemWatcher("**/sma.toml") },
  });
  return client.start();
};

exports.deactivate = () => client?.stop();

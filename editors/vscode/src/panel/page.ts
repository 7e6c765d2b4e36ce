// The panel's HTML. It holds nothing from a document: that arrives by message, and the page's script adds it as text.

import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';

export function pageHtml(webview: vscode.Webview, assets: vscode.Uri): string {
  const nonce = randomUUID();
  const address = (name: string): string => webview.asWebviewUri(vscode.Uri.joinPath(assets, name)).toString();
  const policy = `default-src 'none'; style-src ${webview.cspSource}; script-src 'nonce-${nonce}'; base-uri 'none'; form-action 'none'`;
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="stylesheet" href="${address('style.css')}">
<title>wscan</title>
</head>
<body><main></main><script nonce="${nonce}" src="${address('main.js')}"></script></body>
</html>`;
}

// SQL that a site's files hold as text: a package's schema, or the query of a list field.

/** Quoted text, quoted names and comments, within which nothing else counts. `#__` starts no comment. */
const opaque = (backslashEscapes: boolean) =>
  new RegExp(
    [
      backslashEscapes ? String.raw`'(?:[^'\\]|\\.)*'` : `'[^']*'`,
      backslashEscapes ? String.raw`"(?:[^"\\]|\\.)*"` : `"[^"]*"`,
      '`[^`]*`',
      String.raw`\$(?<tag>[A-Za-z_]*)\$.*?\$\k<tag>\$`,
      String.raw`--[^\n]*`,
      ...(backslashEscapes ? [String.raw`#(?!__)[^\n]*`] : []),
      String.raw`/\*.*?\*/`,
      String.raw`\w+`,
      '.',
    ].join('|'),
    'gs',
  );

const isComment = (token: string) => /^(--|#.|\/\*[^!])/s.test(token);

/** Puts the prefix in place of `#__`, outside text literals. */
export function withPrefix(text: string, prefix: string): string {
  return text.replace(/'(?:[^'\\]|\\.)*'|#__/gs, (match) => (match === '#__' ? prefix : match));
}

/** The statements of a script, without their comments. A trigger's body stays in one piece. */
export function splitStatements(script: string, backslashEscapes: boolean): string[] {
  const statements: string[] = [];
  let [current, depth, previous] = ['', 0, ''];
  for (const [token] of script.matchAll(opaque(backslashEscapes))) {
    const word = token.toLowerCase();
    if (
      /^(begin|case|end|if|loop|while|repeat)$/.test(word) &&
      /^\s*create\b[^(]*?\b(trigger|procedure|function)\b/i.test(current)
    ) {
      // END IF and its like close something that was never counted as open.
      if (word === 'end') depth -= 1;
      else if (previous === 'end') depth += word === 'case' ? 0 : 1;
      else if (word === 'begin' || word === 'case') depth += 1;
    }
    if (token.trim()) previous = word;
    if (token === ';' && depth <= 0) {
      statements.push(current);
      [current, depth] = ['', 0];
    } else current += isComment(token) ? ' ' : token;
  }
  return [...statements, current].map((statement) => statement.trim()).filter(Boolean);
}

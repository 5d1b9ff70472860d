const GREEK =
  'αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu µmu νnu ξxi ' +
  'πpi ρrho σsigma τtau υupsilon φvarphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ' +
  'ΣSigma ΦPhi ΨPsi ΩOmega';
const SIGNS = '±pm ×times ≤leq ≥geq ≈approx ≠neq ∞infty →rightarrow ·cdot';

/** What TeX would obey, or what pdfLaTeX has no letter for. */
const REPLACEMENTS = new Map<string, string>([
  ...[...'#$%&_{}'].map((sign) => [sign, `\\${sign}`] as const),
  ...`${GREEK} ${SIGNS}`.split(' ').map((pair) => [pair[0], `$\\${pair.slice(1)}$`] as const),
  ['\\', '\\textbackslash{}'],
  ['~', '\\textasciitilde{}'],
  ['^', '\\textasciicircum{}'],
  ['<', '\\textless{}'],
  ['>', '\\textgreater{}'],
  ['|', '\\textbar{}'],
  ['`', '\\textasciigrave{}'],
  ['"', '\\texttt{\\char34}'],
  ['−', '$-$'],
  ['°', '$^\\circ$'],
]);

const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';

/** Text that TeX prints as it is. */
export function texText(text: string): string {
  return [...text.replace(/\p{Cc}/gu, ' ')]
    .map((character) => REPLACEMENTS.get(character) ?? character)
    .join('')
    .replace(/-(?=-)/g, '-{}')
    .replace(/[⁻⁰¹²³⁴-⁹]+/g, (raised) => {
      const plain = [...raised].map((sign) => (sign === '⁻' ? '-' : SUPERSCRIPTS.indexOf(sign)));
      return `$^{${plain.join('')}}$`;
    });
}

/** A strut gives each line the same height, and keeps a bracket from being an option of `\\`. */
export function texLines(lines: readonly string[]): string {
  return lines.map((line) => `\\strut ${texText(line)}`).join('\\\\');
}

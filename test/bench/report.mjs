/** Prints the benchmark's rows, and remembers whether a required target was missed. */
export class Report {
  missed = 0;

  heading(title, columns) {
    console.log(`\n${title}`);
    printRow('', ...columns, 'ratio', 'must', 'aim', '');
  }

  /** `target` has `must` and maybe `aim`: upper bounds on value / base or, with `speedUp`, lower bounds on its inverse. */
  row(label, unit, value, base, { must, aim, speedUp } = {}) {
    const amount = (number) => `${round(number)} ${unit}`;
    if (base === undefined) return printRow(label, amount(value));
    const ratio = speedUp ? base / value : value / base;
    const meets = (bound) => (speedUp ? ratio >= bound : ratio <= bound);
    const show = (number) => (number === undefined ? '' : `${round(number)}${speedUp ? '× faster' : '×'}`);
    let verdict = '';
    if (must !== undefined) verdict = meets(aim) ? 'aim met' : meets(must) ? 'met' : 'MISSED';
    if (verdict === 'MISSED') this.missed++;
    printRow(label, amount(value), amount(base), show(ratio), show(must), show(aim), verdict);
  }
}

function round(number) {
  return Math.abs(number) >= 100 ? Math.round(number) : Number(number.toPrecision(3));
}

function printRow(label, ...cells) {
  console.log(`  ${label.padEnd(42)}${cells.map((cell) => cell.padStart(15)).join('')}`.trimEnd());
}

/** Styles go through the style property, which a page's content security policy cannot refuse. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  style = '',
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag)
  made.style.cssText = style
  made.append(...children)
  return made
}

const BUTTON = 'all:revert;padding:6px 8px;border:0;font:inherit;color:#fff;background:#345;pointer-events:auto'

export function button(label: string, action: () => void): HTMLButtonElement {
  const made = element('button', BUTTON, label)
  made.type = 'button'
  made.addEventListener('click', action)
  // A click must not take the focus, or the game's Space and Enter would press the button again.
  made.addEventListener('mousedown', (event) => event.preventDefault())
  return made
}

/** Makes a table show `rows`, keeping the cells that it has. The first column is set left and the rest right. */
export function fillTable(table: HTMLTableElement, rows: readonly (readonly string[])[]): void {
  while (table.rows.length > rows.length) table.deleteRow(-1)
  rows.forEach((texts, i) => {
    const row = table.rows.item(i) ?? table.insertRow()
    texts.forEach((text, j) => {
      const cell = row.cells.item(j) ?? row.appendChild(element('td', j > 0 ? FIGURE : 'padding:0'))
      if (cell.textContent !== text) cell.textContent = text
    })
  })
}

const FIGURE = 'padding:0 0 0 8px;text-align:right'

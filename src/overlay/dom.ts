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

import { element, showMessage } from './status.ts'

/** Files by their paths within what was dropped or picked. */
export type FileSet = Map<string, File>

/** Calls `open` with whatever is dropped on the page or chosen with its buttons. */
export function acceptFiles(open: (files: FileSet) => void): void {
  for (const id of ['files', 'folder']) {
    const input = element<HTMLInputElement>(id)
    element(`open-${id}`).addEventListener('click', () => input.click())
    input.addEventListener('change', () => {
      const files = [...(input.files ?? [])]
      // Otherwise choosing the same file again would be no change.
      input.value = ''
      if (files.length > 0) open(new Map(files.map((file) => [file.webkitRelativePath || file.name, file])))
    })
  }

  const cover = element('drop')
  addEventListener('dragover', (event) => {
    event.preventDefault()
    cover.hidden = !event.dataTransfer?.types.includes('Files')
  })
  addEventListener('dragleave', (event) => {
    if (!event.relatedTarget) cover.hidden = true
  })
  addEventListener('drop', (event) => {
    event.preventDefault()
    cover.hidden = true
    if (event.dataTransfer?.types.includes('Files')) droppedFiles(event.dataTransfer).then(open, showMessage)
    else showMessage('That was a link or some text. Save the file first, and drop that.')
  })
}

export function download(file: File): void {
  const href = URL.createObjectURL(file)
  Object.assign(document.createElement('a'), { href, download: file.name }).click()
  setTimeout(() => URL.revokeObjectURL(href), 60_000)
}

async function droppedFiles({ items }: DataTransfer): Promise<FileSet> {
  // The items are emptied as soon as the event's handler returns, so take them all before the first await.
  const dropped = [...items].map((item) => item.webkitGetAsEntry() ?? item.getAsFile())
  const files: FileSet = new Map()
  for (const item of dropped) {
    if (item instanceof File) files.set(item.name, item)
    else if (item) await collect(item, files)
  }
  return files
}

async function collect(entry: FileSystemEntry, files: FileSet): Promise<void> {
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject))
    files.set(entry.fullPath.slice(1), file)
    return
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader()
  // A reader hands a folder over in batches, and ends with an empty one.
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject))
    if (batch.length === 0) return
    for (const child of batch) await collect(child, files)
  }
}

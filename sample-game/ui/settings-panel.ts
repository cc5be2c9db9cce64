import { loadCalibration } from 'relievo'
import type { Overlay } from 'relievo/overlay'
import type { Settings } from '../settings.ts'
import { element, setText } from './dom.ts'

const dialog = element<HTMLDialogElement>('#settings')
const status = element('output', dialog)
const picker = element<HTMLInputElement>('[type=file]', dialog)
const profiler = element<HTMLInputElement>('#profiler')

export interface SettingsPanel {
  open(): void
  /** Makes the controls show the settings in use. */
  refresh(): void
  /** Returns whether it was open. */
  close(): boolean
}

/** Each of the dialog's controls is named after the setting that it changes. */
export function createSettingsPanel(
  read: () => Settings,
  change: (changes: Partial<Settings>) => void,
  overlay: Overlay,
): SettingsPanel {
  function refresh(): void {
    for (const [name, value] of Object.entries(read())) {
      const control = dialog.querySelector(`[name=${name}]`)
      if (control instanceof HTMLSelectElement) control.value = value as string
      if (control instanceof HTMLInputElement) control.checked = value as boolean
    }
    profiler.checked = overlay.visible
  }

  // It is not modal, so that it can be squeezed into one eye's half of the page with the rest.
  function open(): void {
    refresh()
    dialog.show()
  }

  async function calibrate(file: File): Promise<void> {
    try {
      change({ calibration: await loadCalibration(file), display: 'lookingGlass' })
      setText(status, `Using ${file.name}. Move this window to the display, at full screen.`)
    } catch (error) {
      setText(status, (error as Error).message)
    }
    picker.value = ''
    open()
  }

  dialog.addEventListener('change', ({ target }) => {
    if (target === picker && picker.files?.length) void calibrate(picker.files[0])
    else if (target === profiler) overlay.visible = profiler.checked
    else if (target instanceof HTMLSelectElement) change({ [target.name]: target.value })
    else if (target instanceof HTMLInputElement && target.name) change({ [target.name]: target.checked })
    const { display, calibration } = read()
    setText(
      status,
      display === 'lookingGlass' && !calibration ? 'A Looking Glass needs its calibration file first.' : '',
    )
  })
  // The overlay has heard its key by now, since it was listening first.
  addEventListener('keydown', () => (profiler.checked = overlay.visible))
  addEventListener('dragover', (event) => event.preventDefault())
  addEventListener('drop', (event) => {
    event.preventDefault()
    if (event.dataTransfer?.files.length) void calibrate(event.dataTransfer.files[0])
  })

  return {
    open,
    refresh,
    close(): boolean {
      const wasOpen = dialog.open
      dialog.close()
      return wasOpen
    },
  }
}

import { drawSky } from './draw-sky.ts'

self.onmessage = ({ data }: MessageEvent<OffscreenCanvas>): void => {
  drawSky(data).then(
    (colors) => self.postMessage(colors),
    (error: Error) => self.postMessage(error.stack),
  )
}

export { onClipEvent, playClip, playingClip, type ClipListener } from '../components/play-clip.ts'
export type { ClipEvent, ClipOptions, PlaybackFields, PlayingClip } from '../components/playback.ts'

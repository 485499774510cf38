const PATHS = {
  play: 'M5 3l8 5-8 5z',
  pause: 'M5 3v10M11 3v10',
  back: 'M4 4v8M12 4L7 8l5 4z',
  forward: 'M12 4v8M4 4l5 4-5 4z',
  loop: 'M3 8V7a3 3 0 0 1 3-3h7M11 2l2 2-2 2M13 8v1a3 3 0 0 1-3 3H3M5 14l-2-2 2-2',
  undo: 'M6 3L3 6l3 3M3 6h6.500a3.500 3.500 0 0 1 0 7H7',
  redo: 'M10 3l3 3-3 3M13 6H6.500a3.500 3.500 0 0 0 0 7H9',
  zoomIn: 'M7 2.500a4.500 4.500 0 1 0 0 9a4.500 4.500 0 0 0 0-9M10.500 10.500L14 14M5 7h4M7 5v4',
  zoomOut: 'M7 2.500a4.500 4.500 0 1 0 0 9a4.500 4.500 0 0 0 0-9M10.500 10.500L14 14M5 7h4',
  stretchUpright: 'M3 8h10M8 5.500v-4M6 3.500l2-2 2 2M8 10.500v4M6 12.500l2 2 2-2',
  squeezeUpright: 'M3 8h10M8 1.500v4M6 3.500l2 2 2-2M8 14.500v-4M6 12.500l2-2 2 2',
  fit: 'M2 4v8M14 4v8M4.500 8h7M6.500 6l-2 2 2 2M9.500 6l2 2-2 2',
  remove: 'M4 4l8 8M12 4l-8 8',
  theme: 'M8 2.500a5.500 5.500 0 1 0 5.500 6.500A4.500 4.500 0 0 1 8 2.500',
  help: 'M5.800 6a2.200 2.200 0 1 1 3.300 1.900C8.400 8.300 8 8.800 8 9.600M8 12.300v.1',
  recent: 'M8 2.500a5.500 5.500 0 1 0 0 11a5.500 5.500 0 0 0 0-11M8 5v3l2 1.500',
}

export function Icon({ name }: { name: keyof typeof PATHS }) {
  return (
    <svg class={`icon ${name}`} viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  )
}

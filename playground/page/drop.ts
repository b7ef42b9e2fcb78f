/** Lets the user drop a file or text anywhere on the page. */
export function acceptDrops(onDrop: (content: File | string) => void): void {
  const mark = (dragging: boolean): boolean => document.body.classList.toggle('dragging', dragging);
  // Text that is dragged within the page is being moved, and is not a new payload.
  let fromPage = false;
  document.addEventListener('dragstart', () => (fromPage = true));
  document.addEventListener('dragend', () => (fromPage = false));
  document.addEventListener('dragleave', () => mark(false));
  document.addEventListener('dragover', (event) => {
    if (fromPage) return;
    event.preventDefault();
    mark(true);
  });
  document.addEventListener('drop', (event) => {
    if (fromPage) return;
    event.preventDefault();
    mark(false);
    const content = event.dataTransfer?.files[0] ?? event.dataTransfer?.getData('text/plain');
    if (content) onDrop(content);
  });
}

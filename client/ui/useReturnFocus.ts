import { useEffect, useState } from 'react';

/** Gives the focus back to what opened a dialog. Mantine does so only for a dialog that stays mounted. */
export function useReturnFocus(): void {
  const [opener] = useState(document.activeElement);
  useEffect(
    () => () => {
      if (opener instanceof HTMLElement) opener.focus({ preventScroll: true });
    },
    [opener],
  );
}

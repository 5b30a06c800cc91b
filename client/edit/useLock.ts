import { useMutation } from '@tanstack/react-query';
import { useEffect } from 'react';
import type { ViewAddress } from '../../shared/metadata.ts';
import { releaseLock, takeLock } from '../api/calls.ts';
import { hasStatus } from '../api/http.ts';

/** Holds the lock of the record with this id for as long as its form is open. */
export function useLock({ component, view }: ViewAddress, id: string | undefined) {
  const { mutateAsync: take, error } = useMutation({
    mutationFn: (held: string) => takeLock({ component, view }, held),
  });

  useEffect(() => {
    if (id === undefined) return undefined;
    const taken = take(id).catch(ignore);
    // A lock that is not given back expires, so a failure here needs no word.
    const release = () => void releaseLock({ component, view }, id).catch(ignore);
    window.addEventListener('pagehide', release);
    return () => {
      window.removeEventListener('pagehide', release);
      void taken.then(release);
    };
  }, [component, view, id, take]);

  return {
    /** Who else holds it, in a sentence. */
    refusal: hasStatus(error, 409) ? error.message : undefined,
    /** Saving gives the lock back, and another user's may have ended. */
    renew: async () => {
      if (id !== undefined) await take(id).catch(ignore);
    },
  };
}

function ignore(): void {}

import { Button } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ApiToken } from '../../shared/accounts.ts';
import { revokeToken, tokensQuery, type TokenOwner } from '../api/access.ts';
import { formatInstant } from '../format/dates.ts';
import { ConfirmDialog } from '../ui/ConfirmDialog.tsx';
import { ListTable } from '../ui/ListTable.tsx';
import { Loaded } from '../ui/Loaded.tsx';
import { useConfirmation } from '../ui/useConfirmation.ts';

const orNever = (instant: string | null) => (instant ? formatInstant(instant) : 'Never');

export function TokenList({ owner }: { owner: TokenOwner }) {
  const query = useQuery(tokensQuery(owner));
  const { question, ask } = useConfirmation();

  const revoke = ({ id, name }: ApiToken) =>
    ask({
      title: `Revoke ${name}?`,
      message: ['Programs that use this token stop working at once.'],
      confirmLabel: 'Revoke',
      run: () => revokeToken(owner, id),
    });

  return (
    <>
      <Loaded query={query}>
        {({ tokens }) => (
          <ListTable
            label="API tokens"
            rows={tokens}
            empty="No tokens."
            columns={{
              Name: ({ name }) => name,
              Created: ({ createdAt }) => formatInstant(createdAt),
              Expires: ({ expiresAt }) => orNever(expiresAt),
              'Last used': ({ usedAt }) => orNever(usedAt),
            }}
            actions={(token) => (
              <Button
                variant="default"
                size="compact-sm"
                aria-label={`Revoke ${token.name}`}
                onClick={() => revoke(token)}
              >
                Revoke
              </Button>
            )}
          />
        )}
      </Loaded>
      <ConfirmDialog question={question} />
    </>
  );
}

import { Button } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ApiToken } from '../../shared/accounts.ts';
import { revokeToken, tokensQuery, type TokenOwner } from '../api/access.ts';
import { formatInstant } from '../format/dates.ts';
import { ConfirmDialog } from '../ui/ConfirmDialog.tsx';
import { ListTable } from '../ui/ListTable.tsx';
import { Loaded } from '../ui/Loaded.tsx';
import { useConfirmation } from '../ui/useConfirmation.ts';
import { t } from '../app/translate.ts';

const orNever = (instant: string | null) => (instant ? formatInstant(instant) : t('Never'));

export function TokenList({ owner }: { owner: TokenOwner }) {
  const query = useQuery(tokensQuery(owner));
  const { question, ask } = useConfirmation();

  const revoke = ({ id, name }: ApiToken) =>
    ask({
      title: t('Revoke {name}?', { name }),
      message: [t('Programs that use this token stop working at once.')],
      confirmLabel: t('Revoke'),
      run: () => revokeToken(owner, id),
    });

  return (
    <>
      <Loaded query={query}>
        {({ tokens }) => (
          <ListTable
            label={t('API tokens')}
            rows={tokens}
            empty={t('No tokens.')}
            columns={{
              [t('Name')]: ({ name }) => name,
              [t('Created')]: ({ createdAt }) => formatInstant(createdAt),
              [t('Expires')]: ({ expiresAt }) => orNever(expiresAt),
              [t('Last used')]: ({ usedAt }) => orNever(usedAt),
            }}
            actions={(token) => (
              <Button
                variant="default"
                size="compact-sm"
                aria-label={t('Revoke {name}', { name: token.name })}
                onClick={() => revoke(token)}
              >
                {t('Revoke')}
              </Button>
            )}
          />
        )}
      </Loaded>
      <ConfirmDialog question={question} />
    </>
  );
}

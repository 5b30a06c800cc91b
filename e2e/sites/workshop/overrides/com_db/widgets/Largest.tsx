import { Panel, useItem } from 'backdesk/client';
import './largest.css';

export default function Largest() {
  return (
    <Panel p="md" className="largest">
      Largest: {useItem('com_db/tool', '2').data?.name as string}
    </Panel>
  );
}

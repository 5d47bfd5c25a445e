import { expect, onTestFinished, test } from 'vitest';
import { HandshakeFrame, tcpNetwork } from '../../cluster/index.js';
import { eventually } from './eventually.js';
import { LOOPBACK } from './free-port.js';
import { LocalCluster } from './local-cluster.js';
import type { LocalNode } from './local-node.js';
import { PartitionProxy } from './partition-proxy.js';

const publishedPortOf = (node: LocalNode) => Number(node.settings['transport.publish_port']);

function dial(from: LocalNode, to: LocalNode) {
  const connection = tcpNetwork.connect({ host: LOOPBACK, port: publishedPortOf(to) });
  const address = `${LOOPBACK}:${publishedPortOf(from)}`;
  connection.send(
    HandshakeFrame.encode({
      ...{ kind: 'hello', oldestVersion: 1, newestVersion: 1, clusterName: '', clusterId: '' },
      ...{ node: from.name, address, lane: 'raft', expectedNode: '', nonce: new Uint8Array() },
    }),
  );
  return connection;
}

test("a cut holds back one node's bytes and its close until it heals, and no other's", async () => {
  const cluster = await LocalCluster.create(3);
  const [cutOff, other, target] = cluster.nodes as [LocalNode, LocalNode, LocalNode];
  const proxy = await PartitionProxy.between(cluster.nodes);
  const heard: string[] = [];
  let accepted = 0;
  const listener = await tcpNetwork.listen(
    { host: LOOPBACK, port: target.transportPort },
    (inbound) => {
      let dialer = '';
      accepted++;
      inbound.maxFrameBytes = 1000;
      inbound.attach({
        frame: (frame) =>
          heard.push((dialer = (HandshakeFrame.decode(frame) as { node: string }).node)),
        closed: () => heard.push(`${dialer} closed`),
      });
    },
  );
  onTestFinished(async () => {
    listener.close();
    await Promise.all([proxy.close(), cluster.close()]);
  });

  proxy.cutOneWay([cutOff], [target]);
  const held = dial(cutOff, target);
  await eventually('the proxy has read the hello', () => accepted === 1);
  held.close();
  const passed = dial(other, target);
  await eventually('the other node is heard', () => heard.length > 0);
  passed.close();
  await eventually('its close is heard', () => heard.length > 1);
  expect(heard).toEqual(['n2', 'n2 closed']);

  proxy.heal();
  await eventually('the rest arrives', () => heard.length === 4);
  expect(heard.slice(2)).toEqual(['n1', 'n1 closed']);
});

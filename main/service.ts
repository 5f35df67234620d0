import { EventEmitter } from 'node:events';
import { mkdirSync, rmSync } from 'node:fs';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { writeAtomically } from '../core/files/atomic-file.js';
import { VERSION } from '../protocol/build-info.js';
import type { Status, View } from '../protocol/contract.js';
import { serviceFile, type ServiceAddress } from '../protocol/discovery.js';
import { messageOf } from '../protocol/errors.js';
import { createCall } from './handlers.js';
import { JobBoard } from './jobs/job-board.js';
import { WorkerPool } from './jobs/worker-pool.js';
import { DropFolder } from './server/drop-folder.js';
import { IdleCollector } from './server/idle-collector.js';
import { lockStateFolder } from './server/instance-lock.js';
import { Listener } from './server/listener.js';
import type { Call } from './server/rpc.js';
import { Token } from './server/token.js';
import { Transit } from './server/transit.js';
import { LiveSettings } from './settings/live-settings.js';
import { SavedPatterns } from './settings/saved-patterns.js';
import { SettingsFile, type StoreClass } from './settings/settings-file.js';
import { engineOptions } from '../core/settings/stored.js';

/** What differs between `xypcre serve` and the tray app. */
export interface Host {
  home: string;
  Store: StoreClass;
  /** A port that must be had, in place of the setting. */
  port?: number;
  quit(): void;
  openWindow?(view: View): void;
}

interface ServiceEvents {
  /** Settings, saved patterns or the token. */
  change: [];
  warning: [message: string];
}

/** The service, put together. */
export class Service extends EventEmitter<ServiceEvents> {
  readonly warnings: string[] = [];
  readonly token: Token;
  readonly settings: LiveSettings;
  readonly patterns: SavedPatterns;
  readonly jobs: JobBoard;
  readonly call: Call;
  pool!: WorkerPool;
  private readonly listener: Listener;
  private readonly collector = new IdleCollector();
  private dropFolder: DropFolder | undefined;
  private readonly startedAt = performance.now();
  private stopped: Promise<void> | undefined;

  private constructor(
    readonly host: Host,
    private readonly unlock: () => void,
  ) {
    super();
    const file = new SettingsFile(host.home, host.Store, (message) => this.warn(message));
    this.token = new Token(host.home);
    this.settings = new LiveSettings(file, () => this.emit('change'));
    this.patterns = new SavedPatterns(file, () => this.emit('change'));
    this.jobs = new JobBoard(() => this.settings.current.promptSeconds * 1000);
    this.call = createCall(this);
    this.listener = new Listener({
      call: this.call,
      token: this.token,
      transit: new Transit(),
      onDrained: () => this.pool.dispatch(),
      onTraffic: (bytes) => this.collector.count(bytes),
    });
  }

  /** Resolves once calls are accepted. Throws `AlreadyRunning` if the state folder has a service. */
  static async start(host: Host): Promise<Service> {
    mkdirSync(host.home, { recursive: true, mode: 0o700 });
    const unlock = await lockStateFolder(host.home);
    let service: Service | undefined;
    try {
      service = new Service(host, unlock);
      await service.open();
      return service;
    } catch (error) {
      await service?.stop();
      unlock();
      throw error;
    }
  }

  status(): Status {
    const jobs = this.jobs.list();
    const running = jobs.filter((job) => job.state === 'running').length;
    return {
      version: VERSION,
      engine: this.pool.engine,
      pid: process.pid,
      port: this.listener.port,
      desktop: this.host.openWindow !== undefined,
      uptimeMs: Math.round(performance.now() - this.startedAt),
      jobs: { running, queued: jobs.length - running },
      workers: this.pool.pids,
      warnings: this.warnings,
    };
  }

  warn(message: string): void {
    this.warnings.push(message);
    this.emit('warning', message);
  }

  renewToken(): void {
    this.token.renew();
    this.publish();
    // After the reply has gone out.
    setImmediate(() => this.listener.sockets.closeAll(1008, 'the token was renewed'));
    this.emit('change');
  }

  /** Every caller is answered, and every worker has gone, when this resolves. */
  stop(): Promise<void> {
    return (this.stopped ??= this.close());
  }

  private async open(): Promise<void> {
    const { settings, host, listener } = this;
    await this.startPool();
    if (host.port === undefined) await listener.listen(settings.current.port).catch(() => listener.listen(0));
    else await listener.listen(host.port);
    this.dropFolder = new DropFolder(host.home, this.call, (bytes) => this.collector.count(bytes));
    this.publish();

    settings.effect(['engine', 'libraryPath'], (next) => this.pool.useEngine(engineOptions(next)));
    settings.effect(['port'], async ({ port }) => {
      await listener.listen(port);
      this.publish();
    });
    this.on('change', () => this.pool.dispatch());
  }

  /** The tray app starts without the engine that its settings ask for: it is where they are mended. */
  private async startPool(): Promise<void> {
    const options = engineOptions(this.settings.current);
    const limit = (): number => this.settings.current.workerLimit;
    try {
      this.pool = await WorkerPool.start(options, limit);
    } catch (error) {
      if (process.env.XYPCRE_ENGINE || !this.host.openWindow) throw error;
      this.warn(`${messageOf(error)}; using the wasm engine`);
      this.pool = await WorkerPool.start({ ...options, engine: 'wasm' }, limit);
    }
  }

  private publish(): void {
    if (this.stopped) return;
    const address: ServiceAddress = {
      port: this.listener.port,
      token: this.token.value,
      pid: process.pid,
      version: VERSION,
    };
    writeAtomically(serviceFile(this.host.home), `${JSON.stringify(address, null, 2)}\n`);
  }

  private async close(): Promise<void> {
    rmSync(serviceFile(this.host.home), { force: true });
    this.jobs.killAll('the service is stopping');
    const workersGone = (this.pool as WorkerPool | undefined)?.close();
    // Lets the answers to the killed jobs be written.
    await nextTurn();
    await Promise.all([workersGone, this.listener.close(), this.dropFolder?.close()]);
    this.unlock();
  }
}

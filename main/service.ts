import { EventEmitter } from 'node:events';
import { setImmediate as nextLoopIteration } from 'node:timers/promises';
import { logFileSink } from '../core/log/log-file.js';
import { addLogSink, log, logIfUnexpected } from '../core/log/log.js';
import { VERSION } from '../core/runtime/build-info.js';
import { engineOptions } from '../core/settings/stored.js';
import type { Status } from '../protocol/contract.js';
import { messageOf, XypcreError } from '../protocol/errors.js';
import { createCall, type ServiceParts } from './handlers.js';
import type { Host } from './host.js';
import { JobBoard } from './jobs/job-board.js';
import { checkLibrary } from './jobs/pool-worker.js';
import { WorkerPool } from './jobs/worker-pool.js';
import { AccessToken } from './server/access-token.js';
import { BufferBudget } from './server/buffer-budget.js';
import { DropFolder } from './server/drop/drop-folder.js';
import { IdleCollector } from './server/idle-collector.js';
import { Listener } from './server/listener.js';
import type { CallMethod } from './server/rpc.js';
import { isExposed, ServiceFiles } from './server/service-files.js';
import { LiveSettings } from './settings/live-settings.js';
import { SavedPatterns } from './settings/saved-patterns.js';
import { SettingsFile } from './settings/settings-file.js';

interface ServiceEvents {
  /** The settings, the saved patterns or the token have changed. */
  change: [];
  warning: [message: string];
}

/** The service: it creates all its parts, and starts and stops them. */
export class Service extends EventEmitter<ServiceEvents> implements ServiceParts {
  readonly warnings: string[] = [];
  readonly token: AccessToken;
  readonly settings: LiveSettings;
  readonly patterns: SavedPatterns;
  readonly jobs: JobBoard;
  readonly call: CallMethod;
  pool!: WorkerPool;
  private readonly listener: Listener;
  private readonly collector = new IdleCollector();
  private dropFolder: DropFolder | undefined;
  private readonly startedAt = performance.now();
  private stopped: Promise<void> | undefined;

  private constructor(
    readonly host: Host,
    private readonly serviceFiles: ServiceFiles,
  ) {
    super();
    const file = new SettingsFile(host.home, host.Store, (message) => this.warn(message));
    this.token = new AccessToken(host.home);
    this.settings = new LiveSettings(file, () => this.emit('change'));
    this.patterns = new SavedPatterns(file, () => this.emit('change'));
    this.jobs = new JobBoard(() => this.settings.current.promptSeconds * 1000);
    this.call = createCall(this);
    this.listener = new Listener({
      call: this.call,
      token: this.token,
      buffers: new BufferBudget(),
      onDrained: () => this.pool.dispatch(),
      onTraffic: (bytes) => this.collector.count(bytes),
    });
  }

  /** Resolves once calls are accepted. Throws `AlreadyRunning` if the state folder has a service. */
  static async start(host: Host): Promise<Service> {
    const serviceFiles = await ServiceFiles.claim(host.home);
    addLogSink(logFileSink(host.home));
    log(`xypcre ${VERSION} starts: pid ${process.pid}, ${describeRuntime()}`);
    let service: Service | undefined;
    try {
      service = new Service(host, serviceFiles);
      await service.open();
      return service;
    } catch (error) {
      log(`the service cannot start: ${messageOf(error)}`);
      logIfUnexpected(error);
      await service?.stop();
      serviceFiles.release();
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
    log(`warning: ${message}`);
    this.warnings.push(message);
    this.emit('warning', message);
  }

  renewToken(): void {
    try {
      this.token.renew((token) => this.serviceFiles.publish(this.listener.port, token));
    } catch (error) {
      throw new XypcreError('unavailable', `the token has not been renewed: ${messageOf(error)}`);
    }
    // Close the sockets after the reply has been sent.
    setImmediate(() => this.listener.sockets.closeAll(1008, 'the token was renewed'));
    this.emit('change');
  }

  /** Removes `service.json` at once. When this resolves, every caller has been answered and every worker has exited. */
  stop(): Promise<void> {
    return (this.stopped ??= this.close());
  }

  private async open(): Promise<void> {
    const { settings, host, listener, serviceFiles } = this;
    if (isExposed(host.home))
      this.warn(`${host.home} is outside your profile, so other users may be able to read the token in it`);
    await this.startPool();
    if (host.port === undefined) await listener.listen(settings.current.port).catch(() => listener.listen(0));
    else await listener.listen(host.port);
    this.dropFolder = new DropFolder(host.home, this.call, (bytes) => this.collector.count(bytes));
    serviceFiles.publish(listener.port, this.token.value);
    log(`listening on port ${listener.port}`);
    serviceFiles.keep({ onRestored: () => this.token.store(), onReplaced: () => host.quit() });

    settings.effect(['libraryPath'], ({ libraryPath }) => checkLibrary(libraryPath));
    settings.effect(['engine', 'libraryPath'], (next) => this.pool.useEngine(engineOptions(next)));
    settings.effect(['port'], ({ port }) =>
      listener.listen(port, (taken) => serviceFiles.publish(taken, this.token.value)),
    );
    this.on('change', () => this.pool.dispatch());
  }

  /**
   * If the chosen engine cannot be loaded, the tray app falls back to wasm, so that the user can still open Settings
   * and fix that.
   */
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
    if (options.engine === 'auto' && options.libraryPath && this.pool.engine.kind === 'wasm')
      this.warn(`the PCRE2 library ${options.libraryPath} cannot be loaded; using the wasm engine`);
  }

  private async close(): Promise<void> {
    this.serviceFiles.withdraw();
    this.jobs.killAll('the service is stopping');
    const workersGone = (this.pool as WorkerPool | undefined)?.close();
    // Lets the answers to the killed jobs be written.
    await nextLoopIteration();
    await Promise.all([workersGone, this.listener.close(), this.dropFolder?.close()]);
    log('stopped');
    this.serviceFiles.release();
  }
}

function describeRuntime(): string {
  const { electron, node } = process.versions;
  return `${electron ? `Electron ${electron}` : `Node ${node}`} on ${process.platform} ${process.arch}`;
}

// Generated from the server's OpenAPI document. Do not edit. To write it again, run
// npm test -- test/system/dashboard-types.spec.ts --update

export type paths = Record<string, never>;
export type webhooks = Record<string, never>;
export interface components {
  schemas: {
    Status: {
      id: string;
      name: string;
      /** @enum {string} */
      state: 'queued' | 'running' | 'paused' | 'completed' | 'cancelled' | 'failed';
      progress: {
        done: number;
        total: number;
        perSecond: number | null;
        etaSeconds: number | null;
      };
      running: {
        jobs: number;
        done: number;
        seconds: number;
      };
      errors: {
        /** @enum {string} */
        kind: 'drop' | 'job';
        point: {
          aps?: (number | null) | string | boolean;
          users?: (number | null) | string | boolean;
          apPowerW?: (number | null) | string | boolean;
          qos?: (number | null) | string | boolean;
          csi?: (number | null) | string | boolean;
          scheme?: (number | null) | string | boolean;
          precoder?: (number | null) | string | boolean;
          antennas?: (number | null) | string | boolean;
          userPowerW?: (number | null) | string | boolean;
          pilotSymbols?: (number | null) | string | boolean;
          coherenceSymbols?: (number | null) | string | boolean;
          areaKm?: (number | null) | string | boolean;
          wrapAround?: (number | null) | string | boolean;
          propagation?: (number | null) | string | boolean;
          pathLossDbAt1Km?: (number | null) | string | boolean;
          pathLossExponent?: (number | null) | string | boolean;
          shadowing?: (number | null) | string | boolean;
          shadowingDb?: (number | null) | string | boolean;
          decorrelationM?: (number | null) | string | boolean;
          bandwidthHz?: (number | null) | string | boolean;
          noiseFigureDb?: (number | null) | string | boolean;
          amplifierEfficiency?: (number | null) | string | boolean;
          apCircuitW?: (number | null) | string | boolean;
          staticW?: (number | null) | string | boolean;
          backhaulFixedW?: (number | null) | string | boolean;
          backhaulWPerGbps?: (number | null) | string | boolean;
          realizations?: (number | null) | string | boolean;
          solver?: (number | null) | string | boolean;
          pilotAssignment?: (number | null) | string | boolean;
          clusters?: (number | null) | string | boolean;
          clusterShare?: (number | null) | string | boolean;
          angularSpreadDeg?: (number | null) | string | boolean;
          coefficients?: (number | null) | string | boolean;
          fractionalExponent?: (number | null) | string | boolean;
          fractionalKappa?: (number | null) | string | boolean;
          placement?: (number | null) | string | boolean;
          sleep?: (number | null) | string | boolean;
          model?: (number | null) | string | boolean;
          awakeAps?: (number | null) | string | boolean;
          apSleepW?: (number | null) | string | boolean;
          clusterSize?: (number | null) | string | boolean;
          processing?: (number | null) | string | boolean;
          output?: (number | null) | string | boolean;
          link?: (number | null) | string | boolean;
          uplinkPowerW?: (number | null) | string | boolean;
          userCircuitW?: (number | null) | string | boolean;
          lsfd?: (number | null) | string | boolean;
          rateBound?: (number | null) | string | boolean;
          combinerPowers?: (number | null) | string | boolean;
          riceFactorDb?: (number | null) | string | boolean;
        };
        drop: number;
        reason: string;
        replay: string;
      }[];
      warnings: string[];
      /** @enum {string} */
      kernel: 'native' | 'wasm' | 'reference' | 'auto';
      points: number;
      drops: number;
      precision: number | null;
      createdAt: string;
      pointsFound: number;
      dropsFound: number;
    };
    StatusPage: {
      items: components['schemas']['Status'][];
      total: number;
      offset: number;
      limit: number;
    };
    Table: {
      sizes: number[];
      parameters: {
        name: string;
        label: string;
        unit: string | null;
        isNumber: boolean;
        values: string[];
        codes: number[];
      }[];
      measures: {
        name: string;
        title: string;
        decimals: number;
        suffix: string;
        values: (number | null)[];
      }[];
      advice: string | null;
    };
    Picture: {
      svg: string;
      width: number;
      height: number;
      description: string;
      spots: {
        x: number;
        y: number;
        group: number;
        title: string;
        lines: string[];
        sweep?: number;
        point?: number;
      }[];
      entries: {
        name: string;
        isHidden: boolean;
        x: number;
        y: number;
        width: number;
        height: number;
      }[];
    };
    Sheet: {
      keys: {
        key: string;
        label: string;
        text: string;
        shown: string;
        isDefault: boolean;
        hasEffect: boolean;
      }[];
      figure: {
        x?: string;
        y?: string;
        where?: {
          [key: string]: string;
        };
      } & {
        [key: string]: unknown;
      };
      schemeDigests: {
        [key: string]: string;
      };
    };
    InfeasibleDrop: {
      drop: number | null;
      next: number;
    };
    Size: {
      spec: {
        aps?: (number | string | boolean)[];
        users?: (number | string | boolean)[];
        apPowerW?: (number | string | boolean)[];
        qos?: (number | string | boolean)[];
        csi?: (number | string | boolean)[];
        scheme?: (number | string | boolean)[];
        precoder?: (number | string | boolean)[];
        antennas?: (number | string | boolean)[];
        userPowerW?: (number | string | boolean)[];
        pilotSymbols?: (number | string | boolean)[];
        coherenceSymbols?: (number | string | boolean)[];
        areaKm?: (number | string | boolean)[];
        wrapAround?: (number | string | boolean)[];
        propagation?: (number | string | boolean)[];
        pathLossDbAt1Km?: (number | string | boolean)[];
        pathLossExponent?: (number | string | boolean)[];
        shadowing?: (number | string | boolean)[];
        shadowingDb?: (number | string | boolean)[];
        decorrelationM?: (number | string | boolean)[];
        bandwidthHz?: (number | string | boolean)[];
        noiseFigureDb?: (number | string | boolean)[];
        amplifierEfficiency?: (number | string | boolean)[];
        apCircuitW?: (number | string | boolean)[];
        staticW?: (number | string | boolean)[];
        backhaulFixedW?: (number | string | boolean)[];
        backhaulWPerGbps?: (number | string | boolean)[];
        realizations?: (number | string | boolean)[];
        solver?: (number | string | boolean)[];
        pilotAssignment?: (number | string | boolean)[];
        clusters?: (number | string | boolean)[];
        clusterShare?: (number | string | boolean)[];
        angularSpreadDeg?: (number | string | boolean)[];
        coefficients?: (number | string | boolean)[];
        fractionalExponent?: (number | string | boolean)[];
        fractionalKappa?: (number | string | boolean)[];
        placement?: (number | string | boolean)[];
        sleep?: (number | string | boolean)[];
        model?: (number | string | boolean)[];
        awakeAps?: (number | string | boolean)[];
        apSleepW?: (number | string | boolean)[];
        clusterSize?: (number | string | boolean)[];
        processing?: (number | string | boolean)[];
        output?: (number | string | boolean)[];
        link?: (number | string | boolean)[];
        uplinkPowerW?: (number | string | boolean)[];
        userCircuitW?: (number | string | boolean)[];
        lsfd?: (number | string | boolean)[];
        rateBound?: (number | string | boolean)[];
        combinerPowers?: (number | string | boolean)[];
        riceFactorDb?: (number | string | boolean)[];
        name?:
          | (number | string | boolean)
          | ((number | string | boolean) | (number | string | boolean)[])[];
        seed?:
          | (number | string | boolean)
          | ((number | string | boolean) | (number | string | boolean)[])[];
        drops: number;
        precision?: number;
        precisionOf?:
          | (number | string | boolean)
          | ((number | string | boolean) | (number | string | boolean)[])[];
        qosPerUser?:
          | (number | string | boolean)
          | ((number | string | boolean) | (number | string | boolean)[])[];
        together?:
          | (number | string | boolean)
          | ((number | string | boolean) | (number | string | boolean)[])[];
        apPositions?:
          | (number | string | boolean)
          | ((number | string | boolean) | (number | string | boolean)[])[];
        userPositions?:
          | (number | string | boolean)
          | ((number | string | boolean) | (number | string | boolean)[])[];
        keepDrops?:
          | (number | string | boolean)
          | ((number | string | boolean) | (number | string | boolean)[])[];
        rateCdf?:
          | (number | string | boolean)
          | ((number | string | boolean) | (number | string | boolean)[])[];
        kernel?:
          | (number | string | boolean)
          | ((number | string | boolean) | (number | string | boolean)[])[];
        schemeTimeoutSeconds?:
          | (number | string | boolean)
          | ((number | string | boolean) | (number | string | boolean)[])[];
        dropsPerJob?:
          | (number | string | boolean)
          | ((number | string | boolean) | (number | string | boolean)[])[];
        measures?:
          | (number | string | boolean)
          | ((number | string | boolean) | (number | string | boolean)[])[];
        modelCsi?:
          | (number | string | boolean)
          | ((number | string | boolean) | (number | string | boolean)[])[];
        options?: {
          [key: string]: unknown;
        };
        schemeDigests?: {
          [key: string]: unknown;
        };
        figure?: {
          [key: string]: unknown;
        };
        shownIn?: {
          [key: string]: unknown;
        };
      };
      points: number;
      skipped: number;
      total: number;
      pointsFound: number;
      dropsFound: number;
      withoutEffect: string[];
      warnings: string[];
    };
    Workers: {
      items: {
        id: string;
        host: string;
        threads: number;
        busy: number;
        kernels: ('native' | 'wasm' | 'reference')[];
        schemes?: {
          name: string;
          digest: string;
          keys?: string[];
        }[];
        version: string;
        numerics: number;
        format?: number;
        jobsDone: number;
        running?: {
          [key: string]: {
            jobs: number;
            done: number;
            seconds: number;
          };
        };
        fault?: string;
      }[];
      /** @enum {string} */
      kernel?: 'native' | 'wasm' | 'reference';
    };
    Catalogue: {
      keys: {
        key: string;
        label: string;
        description: string;
        choices: (string | boolean)[];
        isNumber: boolean;
        takesText: boolean;
        isParameter: boolean;
        unit?: string;
        default: string;
      }[];
      measures: {
        [key: string]: {
          description: string;
          label?: string;
          unit?: string;
          stdError?: string;
          overSolved?: boolean;
        };
      };
      examples: {
        [key: string]: unknown;
      }[];
    };
    Problem: {
      type: string;
      title: string;
      status: number;
      detail: string;
      errors?: {
        field?: string;
        message: string;
      }[];
      /** @enum {string} */
      fault?:
        | 'full'
        | 'read-only'
        | 'disk'
        | 'replicas'
        | 'clients'
        | 'acl'
        | 'login'
        | 'protected'
        | 'busy'
        | 'away';
    };
  };
  responses: never;
  parameters: never;
  requestBodies: never;
  headers: never;
  pathItems: never;
}
export type Status = components['schemas']['Status'];
export type StatusPage = components['schemas']['StatusPage'];
export type Table = components['schemas']['Table'];
export type Picture = components['schemas']['Picture'];
export type Sheet = components['schemas']['Sheet'];
export type InfeasibleDrop = components['schemas']['InfeasibleDrop'];
export type Size = components['schemas']['Size'];
export type Workers = components['schemas']['Workers'];
export type Catalogue = components['schemas']['Catalogue'];
export type Problem = components['schemas']['Problem'];
export type $defs = Record<string, never>;
export type operations = Record<string, never>;

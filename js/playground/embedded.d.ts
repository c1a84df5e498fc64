/** What build.js puts into the page, so that it works as a lone file. */
declare module "embedded" {
  export interface Job {
    group: string;
    title: string;
    sql: string;
  }
  export const jobs: Job[];
  export const workerSource: string;
  export const wasmBase64: string;
}

/** What the engine knows of a format. `Format` says what each means. */
export interface Conventions {
  readonly inline?: boolean;
  readonly tree?: boolean;
  readonly narrowBackReferences?: boolean;
}

import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { program } from '../../scripts/conda.mjs';

const VERSION = 10;

/** C# sources, compiled into a temporary folder. */
export interface Program {
  /** Runs it on a document, and returns what it prints. A failed check throws. */
  run(args: string[], input: string): string;
  remove(): void;
}

/** Compiles a program with the SDK's own compiler and reference pack, so that it needs no NuGet. */
export function compile(sources: string[]): Program {
  const dotnet = realpathSync(
    program({
      variable: 'DOTNET',
      name: 'dotnet-sdk',
      version: VERSION,
      file: 'lib/dotnet/dotnet',
    }),
  );
  const versioned = (path: string) => {
    const parent = join(dirname(dotnet), path);
    const found = readdirSync(parent).find((name) => name.startsWith(`${VERSION}.`));
    if (!found) throw new Error(`Expected version ${VERSION} of the .NET SDK in ${parent}.`);
    return join(parent, found);
  };
  const compiler = join(versioned('sdk'), 'Roslyn/bincore/csc.dll');
  const pack = join(versioned('packs/Microsoft.NETCore.App.Ref'), `ref/net${VERSION}.0`);
  const references = readdirSync(pack)
    .filter((name) => name.endsWith('.dll'))
    .map((name) => `-r:"${join(pack, name)}"`);

  const env = {
    ...process.env,
    DOTNET_CLI_TELEMETRY_OPTOUT: '1',
    DOTNET_CLI_WORKLOAD_UPDATE_NOTIFY_DISABLE: '1',
    DOTNET_NOLOGO: '1',
    DOTNET_EnableDiagnostics: '0',
    DOTNET_SYSTEM_GLOBALIZATION_INVARIANT: '1',
  };
  const options = { env, encoding: 'utf8', stdio: 'pipe', timeout: 120_000 } as const;
  const folder = mkdtempSync(join(tmpdir(), 'knotwork-dotnet-'));
  const remove = () => rmSync(folder, { recursive: true });
  const [assembly, list] = ['Peer.dll', 'references.rsp'].map((name) => join(folder, name));
  writeFileSync(list, references.join('\n'));
  const framework = { name: 'Microsoft.NETCore.App', version: `${VERSION}.0.0` };
  writeFileSync(
    join(folder, 'Peer.runtimeconfig.json'),
    JSON.stringify({ runtimeOptions: { framework } }),
  );
  try {
    const args = [compiler, '-nologo', `-out:${assembly}`, `@${list}`, ...sources];
    execFileSync(dotnet, args, options);
  } catch (error: any) {
    remove();
    // The compiler reports on standard output.
    throw new Error(`Cannot compile ${sources.join(', ')}:\n${error.stdout}${error.stderr}`, {
      cause: error,
    });
  }
  return {
    run: (args, input) => execFileSync(dotnet, [assembly, ...args], { ...options, input }),
    remove,
  };
}

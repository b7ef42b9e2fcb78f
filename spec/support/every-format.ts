import * as k from 'knotwork';
import { dotnet, jackson, plainJson } from 'knotwork/dialects';
import { xml } from 'knotwork/xml';

export const jsonDialects = { plainJson: plainJson(), dotnet: dotnet(), jackson: jackson() };
export const jsonFormats = { native: k.jsonFormat, ...jsonDialects };
export const everyFormat = { ...jsonFormats, xml };

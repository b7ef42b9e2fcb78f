import { bundle } from './bundle.js';
import { serve } from './serve.js';

const { url } = await serve((await bundle()).files, Number(process.env.PORT ?? 0));
console.log(`The playground is at ${url}\nPress Ctrl+C to stop it.`);

// Serves the demo on this machine, at the port that `PORT` names or else at any that is free.

import { serve } from "../scripts/tools.js";
import { demoFiles } from "./files.js";

const { url } = await serve(demoFiles(), { port: Number(process.env.PORT ?? 0) });
console.log(`The demo is at ${url} until you press Ctrl-C.`);

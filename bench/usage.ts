// Preloaded into a process, to have it say at its end what it used. See usageOf.
process.on('exit', () => console.error(`usage ${JSON.stringify(process.resourceUsage())}`));

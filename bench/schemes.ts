import '../test/support/schemes.js';
export async function benchSchemes(): Promise<void> {}

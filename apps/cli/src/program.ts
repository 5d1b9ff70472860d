import { Command } from 'commander';
import { VERSION } from '@libs/cellfree';
import { addControlCommands } from './commands/control.js';
import { addDropCommand } from './commands/drop.js';
import { addExportCommand } from './commands/export.js';
import { addMergeCommand } from './commands/merge.js';
import { addPlotCommand } from './commands/plot.js';
import { addReproduceCommand } from './commands/reproduce.js';
import { addRunCommand } from './commands/run.js';
import { addServiceCommands } from './commands/services.js';
import { addSolveCommand } from './commands/solve.js';
import { examples } from './options.js';
import { addNewCommand } from './commands/new.js';

export function createProgram(): Command {
  const program = new Command('cellfree')
    .description('Energy-efficiency sweeps of cell-free massive MIMO, on one machine or a cluster.')
    .version(VERSION)
    .exitOverride()
    .addHelpText('after', examples('reproduce', 'run --set aps=20:20:100', 'run --help'));
  program.commandsGroup('On this machine:');
  for (const add of [
    addReproduceCommand,
    addRunCommand,
    addNewCommand,
    addMergeCommand,
    addSolveCommand,
    addDropCommand,
    addExportCommand,
    addPlotCommand,
  ])
    add(program);
  addServiceCommands(program.commandsGroup('Services:'));
  addControlCommands(program.commandsGroup('With a server:'));
  return program;
}

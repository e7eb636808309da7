using Beamformer.Host.Cli;

return await CommandLine.RunAsync(args, new Terminal(Console.Out, Console.Error));

using System.Globalization;
using Beamformer.Host.Cli;

namespace Beamformer.Host.Tests;

internal sealed record CliResult(int ExitCode, string Out, string Error)
{
    public double[][] Rows =>
        [
            .. Out.Trim()
                .Split('\n')
                .Skip(1)
                .Select(line => line.Split(',').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray()),
        ];

    /// <summary>Runs the command line in this process. Arguments are split at blanks, and ␣ stands for a blank inside one.</summary>
    public static async Task<CliResult> Of(string arguments)
    {
        using StringWriter output = new(),
            error = new();
        var code = await CommandLine.RunAsync(
            [.. arguments.Split(' ').Select(argument => argument.Replace('␣', ' '))],
            new Terminal(output, error)
        );
        return new CliResult(code, output.ToString(), error.ToString());
    }

    public static async Task<CliResult> Ok(string arguments)
    {
        var result = await Of(arguments);
        Assert.True(result.ExitCode == 0, result.Error);
        return result;
    }
}

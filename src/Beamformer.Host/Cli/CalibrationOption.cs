using System.CommandLine;
using Beamformer.Hardware.Configuration;
using Beamformer.Host.Configuration;

namespace Beamformer.Host.Cli;

/// <summary>Lets a command that needs no service take a calibration from a file.</summary>
internal sealed class CalibrationOption
{
    private readonly Option<string> _file = Verb.Text(
        "--calibration",
        "FILE",
        "A calibration of this array, as \"calibrate show ID --json\" prints it."
    );

    public CalibrationOption(Command command) => command.Options.Add(_file);

    public string Name => _file.Name;

    public bool IsGiven(ParseResult parsed) => parsed.GetValue(_file) is not null;

    public CalibrationFile? Read(ParseResult parsed) => parsed.GetValue(_file) is { } path ? CalibrationFile.Read(path, path) : null;

    /// <summary>The array with the calibration, if one is given.</summary>
    public ArraySetup ApplyTo(ArraySetup setup, ParseResult parsed, Terminal terminal)
    {
        if (Read(parsed) is not { } file)
        {
            return setup;
        }

        var calibrated = ConfiguredFiles.Blaming(parsed.GetValue(_file)!, () => setup.WithCalibration(file));
        terminal.Warn(calibrated.CalibrationWarnings);
        return calibrated;
    }
}

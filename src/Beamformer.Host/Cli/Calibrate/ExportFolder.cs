using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Hardware.Configuration;
using Beamformer.Host.Configuration;

namespace Beamformer.Host.Cli.Calibrate;

/// <summary>The files of an export. The folder appears whole, or not at all.</summary>
internal sealed class ExportFolder(ArraySetup setup, CalibrationFile file, ExportedConfiguration configuration, int thetaSteps)
{
    public const string ConfigurationName = "array.json";
    private const double NotableTurnDeg = 20;

    private readonly bool _hasTables = file.Result.Chips is not null;
    private readonly IReadOnlyList<double> _frequenciesHz = file.Result.FrequenciesHz;

    /// <summary>Gives warnings.</summary>
    public IEnumerable<string> WriteTo(string folder)
    {
        var export = new ArrayExport(setup.Solver, thetaSteps, _hasTables);
        var points = (long)_frequenciesHz.Count * (thetaSteps + 1) * ((2 * thetaSteps) + 1);
        Require.That(
            points <= Limits.MaxPatternPoints,
            "--step",
            $"each pattern would have over {Limits.MaxPatternPoints} points, which cannot be read back; use a larger step."
        );

        var target = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder));
        var draft = $"{target}.draft-{Guid.NewGuid():N}";
        try
        {
            WritePatterns(export, draft);
            if (_hasTables)
            {
                WriteTables(draft);
            }

            var text = configuration.TextIn(target, setup.Solver.Array.Unused, _hasTables);
            File.WriteAllText(Path.Join(draft, ConfigurationName), text);
            Directory.Move(draft, target);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InvalidInputException(folder, $"it cannot be written: {error.Message}");
        }
        finally
        {
            if (Directory.Exists(draft))
            {
                Directory.Delete(draft, recursive: true);
            }
        }

        return Doubts(export);
    }

    private static string PathOf(string folder, string template, int element)
    {
        var path = Path.Join(folder, ConfiguredFiles.Numbered(template, element));
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        return path;
    }

    private void WritePatterns(ArrayExport export, string folder)
    {
        foreach (var (index, frequencyHz) in _frequenciesHz.Index())
        {
            var header = index == 0 ? export.PatternHeader(_frequenciesHz.Count) : "";
            foreach (var (element, block) in export.PatternBlocks(frequencyHz).Index())
            {
                File.AppendAllText(PathOf(folder, ExportedConfiguration.Patterns, element), header + block);
            }
        }
    }

    private void WriteTables(string folder)
    {
        // A table must cover the band.
        double[] frequenciesHz = [.. _frequenciesHz.Union([setup.File.Band.MinHz, setup.File.Band.MaxHz]).Order()];
        foreach (var (element, channel) in setup.Solver.Channels.Index())
        {
            File.WriteAllText(
                PathOf(folder, ExportedConfiguration.PhaseTables, element),
                ArrayExport.TableOf(channel.Phase, frequenciesHz)
            );
            File.WriteAllText(
                PathOf(folder, ExportedConfiguration.AttenuationTables, element),
                ArrayExport.TableOf(channel.Attenuation, frequenciesHz)
            );
        }
    }

    private IEnumerable<string> Doubts(ArrayExport export)
    {
        if (!setup.Array.IsPolarised)
        {
            yield return "Model elements have no polarisation, so their field is written as Eθ. "
                + $"It is not true within {3 * 180.0 / thetaSteps:0.#}° of the poles, where θ̂ whirls.";
        }

        if (export.LargestTurnDeg(_frequenciesHz) is > NotableTurnDeg and var turnDeg)
        {
            yield return $"A channel's phase turns by {turnDeg:0}° between two frequencies, so use the patterns only at their own.";
        }
    }
}

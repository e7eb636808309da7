using Beamformer.Dsp;
using Beamformer.Dsp.Calibration;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Hardware.Configuration;

/// <summary>A calibration as it is stored.</summary>
/// <param name="Version">Of the format.</param>
/// <param name="Id">Counts from 1 for each array. It is 0 for one that has not been stored.</param>
/// <param name="Array">The name of the state folder of the array that it was made on.</param>
/// <param name="CreatedAt">In UTC.</param>
/// <param name="Source">What it was made from, in words.</param>
/// <param name="Path">The path that was measured.</param>
/// <param name="Result">The channels' errors, and from version 2 what was learnt of the antennas and the chips.</param>
/// <param name="LearntOn">The configured array that it corrects. Gains alone do not have one.</param>
internal sealed record CalibrationFile(
    int Version,
    int Id,
    string Array,
    string CreatedAt,
    string Source,
    SignalPath Path,
    CalibrationResult Result,
    ModelFingerprint? LearntOn = null
)
{
    public const int CurrentVersion = 2;
    public const int MaxBytes = 256 << 20;

    /// <summary>Messages call the file <paramref name="name"/>.</summary>
    public static CalibrationFile Read(string path, string name)
    {
        var input = new JsonInput(UserFiles.ReadText(path, MaxBytes), name);
        var file = input.Read<CalibrationFile>(CurrentVersion, oldestVersion: 1);
        Require.That(file.Result.FrequenciesHz.Count > 0, name, "it has no frequencies.");
        return file;
    }

    /// <summary>A solver with this calibration in the place of any that the given one has.</summary>
    /// <exception cref="InvalidInputException">It is of another array, or damaged.</exception>
    public BeamSolver ApplyTo(BeamSolver solver)
    {
        var nominal = solver.Nominal;
        Require.That(
            Result.Elements.Count == nominal.Array.Count,
            "elements",
            $"the calibration does not have {nominal.Array.Count} of them, but {Result.Elements.Count}; use the configuration that it was made with."
        );
        var band = new FrequencyBand(Result.FrequenciesHz[0], Result.FrequenciesHz[^1]).Validated("frequenciesHz");
        string[] changes =
        [
            .. (LearntOn?.ChangesIn(nominal, Result) ?? []).Select(what =>
                $"The configured {what} not what the {JsonFormat.NameOf(Path)} calibration was learnt on top of. "
                + "Put the configuration back, or solve its readings again."
            ),
        ];
        var polarizations = nominal.Array.IsPolarised ? Result.Accuracy?.Polarizations : null;
        try
        {
            return Result.ApplyTo(nominal).WithScope(new CalibrationScope(band, Path, polarizations ?? [], changes));
        }
        catch (InvalidInputException) when (changes.Length > 0)
        {
            // What was learnt no longer has the right shape, and the change is the cause.
            throw new InvalidInputException("", string.Join(' ', changes));
        }
    }
}

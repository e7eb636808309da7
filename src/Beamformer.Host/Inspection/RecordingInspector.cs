using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Hardware.Configuration;
using Beamformer.Host.Plots;

namespace Beamformer.Host.Inspection;

internal sealed class RecordingInspector : IInspector
{
    public string Kind => "a SigMF recording";

    // SigMF ties its files together by name, and the data has nothing else to be known by.
    public bool Recognises(InspectedFile file) => Path.GetExtension(file.Path).StartsWith(".sigmf", StringComparison.OrdinalIgnoreCase);

    public Findings Inspect(InspectedFile file)
    {
        var recording = SigMfRecording.Open(file.Path, UserFiles.OpenRead);
        var (warnings, energies, frames) = (new List<string>(), new double[recording.Channels], 0L);
        foreach (var frame in recording.Frames(warnings))
        {
            frames++;
            for (var channel = 0; channel < frame.Length; channel++)
            {
                energies[channel] += frame[channel].Power();
            }
        }

        var powersDb = Array.ConvertAll(energies, energy => Units.FlooredDb(Math.Sqrt(energy / frames)));
        var parts = recording.Parts;
        return new Findings(
            [
                ("Format", parts.Length > 1 ? $"SigMF, a collection of {parts.Length} streams" : "SigMF"),
                ("Datatype", string.Join(", ", parts.Select(part => part.Type.Name).Distinct())),
                ("Channels", $"{recording.Channels}"),
                ("Frames", $"{frames}"),
                ("Sample rate", recording.SampleRateHz is { } rateHz ? FrequencyText.Format(rateHz) : "not in the file"),
                (
                    "Frequencies",
                    Wording.Frequencies([.. parts[0].Captures.Select(capture => capture.FrequencyHz).OfType<double>().Distinct()])
                ),
                ("Captures", $"{parts[0].Captures.Length}"),
                ("Channel power", Wording.Range(powersDb, " dB")),
                ("SHA-512", parts.All(part => part.Sha512 is not null) ? "matches" : null),
            ],
            warnings,
            "channel,powerDb",
            powersDb.Select((powerDb, channel) => new[] { channel, powerDb }),
            () => LocatePlot.ChannelPowers(powersDb, Path.GetFileName(file.Path))
        );
    }
}

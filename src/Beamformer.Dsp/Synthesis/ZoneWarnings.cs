using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Zones;
using static System.FormattableString;

namespace Beamformer.Dsp.Synthesis;

/// <summary>Says when a zone's limit is deeper than the array is known, so that the gate's word is only the model's.</summary>
internal static class ZoneWarnings
{
    // Less than this over the limit is within what the errors themselves are known to.
    private const double NotableExcessDb = 1;

    /// <summary>For codes that no command has made.</summary>
    public static IEnumerable<string> ForCodes(
        BeamSolver solver,
        ChannelCodes[] codes,
        double frequencyHz,
        SignalPath path,
        CancellationToken cancellation
    )
    {
        var own = solver.For(path);
        if (own.GateOf(path).IsSafe(codes))
        {
            return [];
        }

        var command = new BeamCommand
        {
            FrequencyHz = frequencyHz,
            Beams = [],
            Path = path,
        };
        var beam = new BeamSolution(own, command, () => own.DrivesOf(codes, frequencyHz), leastFullDriveWeight: 1)
        {
            Aims = [],
            Codes = [.. codes],
        };
        return For(own, beam, cancellation);
    }

    public static IEnumerable<string> For(BeamSolver solver, BeamSolution beam, CancellationToken cancellation)
    {
        var gate = solver.GateOf(beam.Command.Path);
        if (gate.Zones.Count == 0)
        {
            yield break;
        }

        var drives = solver.DrivesOf(beam.Codes, beam.Command.FrequencyHz);
        var meter = new ZoneMeter(drives.Length);
        meter.Load(gate.FieldAt(beam.Command.FrequencyHz, cancellation), drives);
        var peak = beam.Aims.IsEmpty
            ? PeakSearch.Find(meter.Field, drives, cancellation).Direction
            : beam.Aims.MaxBy(aim => PeakSearch.At(meter.Field, drives, aim));
        var peakField = PeakSearch.At(meter.Field, drives, peak);
        var expected = beam.Expected(peak);
        List<string> doubts = [];
        foreach (var zone in meter.Field.Zones)
        {
            // The errors are strongest where the driven elements face.
            var samples = Enumerable.Range(zone.First, zone.Count);
            var nearest = samples.Select(sample => meter.Field.Rows.Directions[sample]).MaxBy(direction => direction.Unit.Dot(peak.Unit));
            var error = ZoneField.Deviations * expected.ErrorTowards(nearest);
            var level = error + (samples.Max(meter.AmplitudeAt) / peakField);
            var limit = Math.Min(zone.OfPeak, zone.AtFullDrive / peakField);
            if (error > ZoneMeter.LargestErrorShare * limit && Units.AmplitudeToDb(level / limit) > NotableExcessDb)
            {
                doubts.Add(Invariant($"\"{zone.Zone.Name}\" by about {Units.AmplitudeToDb(level / limit):0} dB"));
            }
        }

        if (doubts.Count > 0)
        {
            yield return $"A keep-out zone's limit is deeper than the array is known: the real array may pass that of {string.Join(", ", doubts)}. {expected.Basis}";
        }
    }
}

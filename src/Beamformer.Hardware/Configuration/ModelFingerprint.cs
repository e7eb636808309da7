using System.Numerics;
using Beamformer.Dsp;
using Beamformer.Dsp.Calibration;
using Beamformer.Dsp.Elements;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Hardware.Configuration;

/// <summary>
/// A few weighted sums of what a configuration says of the array. Unlike a hash, they survive another machine's rounding, and a file that
/// is moved or saved in another format. Stored files depend on how they are made.
/// </summary>
/// <param name="Antennas">Of the elements' patterns at their positions.</param>
/// <param name="Coupling">Of the coupling between them.</param>
/// <param name="States">Of the chips' state tables.</param>
internal sealed record ModelFingerprint(IReadOnlyList<double> Antennas, IReadOnlyList<double> Coupling, IReadOnlyList<double> States)
{
    private const double Tolerance = 1e-4;

    private static readonly Direction[] Directions =
    [
        Direction.FromAngles(37, 19),
        Direction.FromAngles(101, 143),
        Direction.FromAngles(139, 262),
    ];

    /// <summary>Null for a result that does not rest on the configured array, such as an imported table.</summary>
    public static ModelFingerprint? Of(BeamSolver nominal, CalibrationResult result) =>
        result is { Accuracy: null, Learnt: null, Chips: null } ? null : At(nominal, result.FrequenciesHz);

    /// <summary>What differs in an array, each as the subject and verb of a sentence.</summary>
    public IEnumerable<string> ChangesIn(BeamSolver nominal, CalibrationResult result)
    {
        var present = At(nominal, result.FrequenciesHz);
        if (Differ(Antennas, present.Antennas))
        {
            yield return "element patterns or positions are";
        }

        if (Differ(Coupling, present.Coupling))
        {
            yield return "coupling is";
        }

        // Gains stay valid when a table or a phaseSign is corrected.
        if (result.Chips is not null && Differ(States, present.States))
        {
            yield return "state tables are";
        }
    }

    private static ModelFingerprint At(BeamSolver nominal, IReadOnlyList<double> frequenciesHz)
    {
        double[] endsHz = [frequenciesHz[0], frequenciesHz[^1]];
        var responses = Array.ConvertAll(endsHz, frequencyHz => new ArrayResponse(nominal.Array, frequencyHz, Polarization.Theta));
        Complex[] drives = [.. Enumerable.Range(0, nominal.Array.Count).Select(index => Complex.FromPolarCoordinates(1, index))];
        var fields = responses.SelectMany(response => Directions.Select(response.Uncoupled));
        var tables = nominal.Channels.SelectMany(channel => new[] { channel.Phase, channel.Attenuation });
        return new ModelFingerprint(
            Digest(fields.SelectMany(field => field.Co.Concat(field.Cross)).Concat(OwnBoresights(nominal.Array))),
            Digest(responses.SelectMany(response => response.Coupled(drives))),
            Digest(tables.SelectMany(table => endsHz.SelectMany(frequencyHz => StatesOf(table, frequencyHz))))
        );
    }

    /// <summary>What is learnt of a pattern turns with its boresight, even where the configured one is isotropic.</summary>
    private static IEnumerable<Complex> OwnBoresights(AntennaArray array) =>
        array.Layout.IsRadial ? [] : array.Normals.SelectMany(normal => new Complex[] { normal.Unit.X, normal.Unit.Y, normal.Unit.Z });

    private static IEnumerable<Complex> StatesOf(StateTable table, double frequencyHz) =>
        Enumerable.Range(0, table.Count).Select(state => table.Response(state, frequencyHz));

    /// <summary>The values' norm, and their sum with phases that have no period, so that no regular change cancels.</summary>
    private static double[] Digest(IEnumerable<Complex> values)
    {
        var sum = Complex.Zero;
        var power = 0.0;
        foreach (var (index, value) in values.Index())
        {
            sum += value * Complex.FromPolarCoordinates(1, (double)index * index);
            power += value.Power();
        }

        return [Math.Sqrt(power), sum.Real, sum.Imaginary];
    }

    private static bool Differ(IReadOnlyList<double> stored, IReadOnlyList<double> present) =>
        stored.Count != present.Count || stored.Zip(present).Any(pair => Math.Abs(pair.First - pair.Second) > Tolerance * present[0]);
}

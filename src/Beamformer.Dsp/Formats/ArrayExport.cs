using System.Numerics;
using System.Text;
using Beamformer.Dsp.Elements;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;
using static System.FormattableString;

namespace Beamformer.Dsp.Formats;

/// <summary>
/// Writes a calibrated array as embedded patterns and state tables, which give its field with no calibration. So each pattern holds
/// its channel's gain, and what the reader of state tables takes out of the channel's two.
/// </summary>
/// <param name="solver">The calibrated array.</param>
/// <param name="thetaSteps">The patterns' steps in 180°.</param>
/// <param name="hasTables">Whether the state tables are written too.</param>
internal sealed class ArrayExport(BeamSolver solver, int thetaSteps, bool hasTables)
{
    // A pattern of nothing but zeros would be refused.
    private const double SilentGain = 1e-9;

    // At a pole, θ̂ and φ̂ must still turn with φ.
    private const double PoleMarginDeg = 1e-6;

    /// <summary>The start of each element's HFSS .ffd file.</summary>
    public string PatternHeader(int frequencyCount) =>
        Invariant($"0 180 {thetaSteps + 1}\n0 360 {(2 * thetaSteps) + 1}\nFrequencies {frequencyCount}\n");

    /// <summary>For each element, one frequency's part of its file. The phase is referred to the element.</summary>
    public IEnumerable<string> PatternBlocks(double frequencyHz)
    {
        var response = new ArrayResponse(solver.Array, frequencyHz, Polarization.Theta);
        Direction[] directions = [.. Directions()];
        var fields = Array.ConvertAll(directions, response.At);
        var radPerM = Math.Tau * frequencyHz / Units.SpeedOfLightMPerS;
        foreach (var (element, positionM) in solver.Array.PositionsM.Index())
        {
            var gain = GainOf(solver.Channels[element], frequencyHz);
            var text = new StringBuilder($"Frequency {NumberText.Format(frequencyHz)}\n");
            foreach (var (direction, (theta, phi)) in directions.Zip(fields))
            {
                var scale = gain * Complex.FromPolarCoordinates(1, -radPerM * positionM.Dot(direction.Unit));
                var eTheta = scale * theta[element];
                var ePhi = phi.Length == 0 ? 0 : scale * phi[element];
                text.Append(Invariant($"{eTheta.Real:G6} {eTheta.Imaginary:G6} {ePhi.Real:G6} {ePhi.Imaginary:G6}\n"));
            }

            yield return text.ToString();
        }
    }

    /// <summary>One chip's states as CSV.</summary>
    public static string TableOf(StateTable table, IEnumerable<double> frequenciesHz)
    {
        var text = new StringBuilder("state,frequencyHz,re,im\n");
        foreach (var frequencyHz in frequenciesHz)
        {
            for (var state = 0; state < table.Count; state++)
            {
                var gain = table.Response(state, frequencyHz);
                text.Append(Invariant($"{state},{NumberText.Format(frequencyHz)},{gain.Real:G8},{gain.Imaginary:G8}\n"));
            }
        }

        return text.ToString();
    }

    /// <summary>The most that a pattern's phase turns between two neighbouring frequencies, through its channel's delay.</summary>
    public double LargestTurnDeg(IReadOnlyList<double> frequenciesHz)
    {
        var turnsRad =
            from channel in solver.Channels
            from pair in frequenciesHz.Zip(frequenciesHz.Skip(1))
            select Math.Abs((GainOf(channel, pair.Second) / GainOf(channel, pair.First)).Phase);
        return double.RadiansToDegrees(turnsRad.DefaultIfEmpty().Max());
    }

    /// <summary>What <see cref="MeasuredStates"/> divides a table by.</summary>
    private static Complex ReferenceOf(StateTable table, double frequencyHz) =>
        Complex.FromPolarCoordinates(
            Enumerable.Range(0, table.Count).Max(state => table.Response(state, frequencyHz).Magnitude),
            table.Response(0, frequencyHz).Phase
        );

    private Complex GainOf(Channel channel, double frequencyHz)
    {
        if (channel.Calibration?.IsSilent == true)
        {
            return SilentGain;
        }

        var references = hasTables ? ReferenceOf(channel.Phase, frequencyHz) * ReferenceOf(channel.Attenuation, frequencyHz) : 1;
        return references * channel.GainAt(frequencyHz);
    }

    private IEnumerable<Direction> Directions() =>
        from row in Enumerable.Range(0, thetaSteps + 1)
        from column in Enumerable.Range(0, (2 * thetaSteps) + 1)
        select Direction.FromAngles(Math.Clamp(180.0 * row / thetaSteps, PoleMarginDeg, 180 - PoleMarginDeg), 180.0 * column / thetaSteps);
}

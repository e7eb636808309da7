using Beamformer.Dsp;
using Beamformer.Dsp.Patterns;
using Beamformer.Dsp.Synthesis;

namespace Figures;

/// <summary>The paper's point in numbers: beamwidths across the band, with the weights left as they were made for 6 GHz.</summary>
internal static class HeldWeights
{
    public static void Print()
    {
        var array = new AntennaArray(19, 0.2);
        foreach (var beam in (Beam[])[new() { Order = 4 }, new() { Kind = BeamKind.MaxGain }])
        {
            var solution = new BeamSolver(array).Solve(new() { FrequencyHz = 6e9, Beams = [beam with { ThetaDeg = 60, PhiDeg = 30 }] });
            var widths = ((double[])[3.1, 4.5, 6, 8, 10.6]).Select(frequencyGHz =>
                $"{new FarField(array, frequencyGHz * 1e9, solution.Weights).Figures(solution.Aims).BeamwidthDeg:0.00}° at {frequencyGHz}"
            );
            Console.WriteLine($"Held weights, {beam.Kind}: {string.Join(", ", widths)} GHz");
        }
    }
}

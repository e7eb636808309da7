using System.Numerics;

namespace Beamformer.Dsp.Synthesis;

/// <summary>
/// Samples a wanted pattern at the elements, plainly and in double precision. It gives the weights that are printed, and is what the
/// vector kernels are tested against.
/// </summary>
internal static class ReferenceWeights
{
    public static Complex[] Of(AntennaArray array, WantedPattern wanted, Compensation compensation, double frequencyHz)
    {
        var gains = new ModeCompensation(array, compensation, frequencyHz, wanted.MaxDegree).Gains;
        var live = Enumerable.Range(0, array.Count).Except(array.Disabled).ToArray();
        var weights = new Complex[array.Count];
        var byDegree = new Complex[wanted.MaxDegree + 1];
        foreach (var element in live)
        {
            wanted.ByDegree(array.Normals[element], byDegree);
            for (var l = 0; l < byDegree.Length; l++)
            {
                weights[element] += byDegree[l] * gains[l];
            }
        }

        foreach (var (axis, amplitude) in wanted.MaxGainBeams)
        {
            var response = array.Response(axis, frequencyHz);
            var power = live.Sum(element => response[element].Power());
            foreach (var element in live)
            {
                weights[element] += array.Count / power * amplitude * Complex.Conjugate(response[element]);
            }
        }

        return weights;
    }
}

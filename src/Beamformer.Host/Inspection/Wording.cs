using Beamformer.Dsp;

namespace Beamformer.Host.Inspection;

/// <summary>Sets of values in a few words.</summary>
internal static class Wording
{
    public static string Frequencies(IReadOnlyCollection<double> frequenciesHz) =>
        frequenciesHz.Count == 0
            ? "not in the file"
            : $"{frequenciesHz.Count}: {new FrequencyBand(frequenciesHz.Min(), frequenciesHz.Max())}";

    public static string Range(IEnumerable<double> values, string unit)
    {
        var (low, high) = ($"{values.Min() + 0.0:G5}{unit}", $"{values.Max() + 0.0:G5}{unit}");
        return low == high ? low : $"{low} to {high}";
    }
}

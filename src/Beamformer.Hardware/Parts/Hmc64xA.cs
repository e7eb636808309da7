using Beamformer.Dsp;

namespace Beamformer.Hardware.Parts;

/// <summary>
/// Analog Devices' 6-bit parallel phase shifters, each behind a 74HC595 of its own. In time order:
/// <code>QH QG QF QE QD QC QB QA</code>
/// Unless the bank says otherwise, QA drives the 5.625° bit and QF the 180° bit. Spare outputs stay low.
/// </summary>
internal static class Hmc64xA
{
    private static readonly int[] InOrder = [0, 1, 2, 3, 4, 5];

    public static Part Hmc649A { get; } = Behind595("hmc649a", new FrequencyBand(3e9, 6e9), InOrder);

    public static Part Hmc642A { get; } = Behind595("hmc642a", new FrequencyBand(9e9, 12.5e9), InOrder);

    private static ChainPart Behind595(string name, FrequencyBand band, int[] outputs)
    {
        Require.That(
            outputs.Length == 6 && outputs.Distinct().Count() == 6 && outputs.All(output => output is >= 0 and <= 7),
            "bitOutputs",
            "give six different outputs from 0 (QA) to 7 (QH), that of the 5.625° bit first."
        );
        return new ChainPart
        {
            Name = name,
            PhaseStates = Part.PhaseSteps(6),
            RatedBand = band,
            BankKeys = ["latchPin", "bitOutputs"],
            Variant = bank => Behind595(name, band, [.. bank.BitOutputs ?? outputs]),
            WordBits = 8,
            Word = state => (uint)outputs.Select((output, bit) => ((state >> bit) & 1) << output).Sum(),
        };
    }
}

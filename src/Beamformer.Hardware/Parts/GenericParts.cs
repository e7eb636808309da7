using Beamformer.Dsp.Quantization;

namespace Beamformer.Hardware.Parts;

/// <summary>Ideal chained parts for any frequency. The word is the state, MSB first.</summary>
internal static class GenericParts
{
    public static Part Phase6 { get; } = Phase(6);

    public static Part Phase8 { get; } = Phase(8);

    public static Part Attenuator7 { get; } =
        new ChainPart
        {
            Name = "generic-attenuator-7",
            LossStates = StateTable.LossSteps(128, 0.25),
            WordBits = 7,
            Word = state => (uint)state,
        };

    private static ChainPart Phase(int bits) =>
        new()
        {
            Name = $"generic-phase-{bits}",
            PhaseStates = Part.PhaseSteps(bits),
            WordBits = bits,
            Word = state => (uint)state,
        };
}

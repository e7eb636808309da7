using Beamformer.Hardware.Parts;

namespace Beamformer.Hardware.Emulation;

/// <summary>The state that each element's emulated chips hold.</summary>
internal sealed class EmulatedOutputs(int elementCount, int seed)
{
    /// <summary>The state of a chip that is not emulated.</summary>
    public const int Absent = -1;

    /// <summary>Raised under <see cref="Gate"/> at every moment at which an output may have moved, down to a single clock.</summary>
    public event Action? Changed;

    /// <summary>Held while a chip changes, and while the states are read.</summary>
    public Lock Gate { get; } = new();

    public int[] PhaseCodes { get; } = [.. Enumerable.Repeat(Absent, elementCount)];

    public int[] AttenuationCodes { get; } = [.. Enumerable.Repeat(Absent, elementCount)];

    /// <summary>Real chips wake in any state, so a host that assumes one must fail here too.</summary>
    public Random PowerUp { get; } = new(seed);

    public void NoteChange() => Changed?.Invoke();

    /// <summary>The codes that a single-purpose part drives, with these elements' set at random.</summary>
    public int[] Connect(Part part, IEnumerable<int> elements)
    {
        var (codes, states) = part.LossStates is { } loss ? (AttenuationCodes, loss) : (PhaseCodes, part.PhaseStates!(1));
        foreach (var element in elements)
        {
            codes[element] = PowerUp.Next(states.Count);
        }

        return codes;
    }
}

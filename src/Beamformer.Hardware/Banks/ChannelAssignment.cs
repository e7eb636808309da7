using System.Collections.Immutable;
using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Quantization;
using Beamformer.Hardware.Parts;
using Beamformer.Hardware.Settings;

namespace Beamformer.Hardware.Banks;

/// <summary>Sees to it that every element gets exactly one phase shifter, and one attenuator unless none has any.</summary>
internal sealed class ChannelAssignment(int elementCount, ReplacedStates replaced)
{
    private static readonly StateTable NoAttenuator = StateTable.LossSteps(1, 0);

    private readonly Role _phase = new("a phase shifter", elementCount);
    private readonly Role _gain = new("an attenuator", elementCount);

    public bool HasAttenuators => !_gain.IsEmpty;

    /// <summary>Takes the banks of one entry of the configuration.</summary>
    public void Add(BankLayout[] layouts)
    {
        var (settings, place, _, parts, _) = layouts[0];
        var elements = layouts.SelectMany(layout => layout.Elements).ToArray();
        foreach (var part in parts)
        {
            var measured = replaced.For(part, isPhase: true);
            Require.That(
                measured is null || settings.PhaseSign is null,
                $"{place}.phaseSign",
                $"{part.Name} has a state table, which gives the sign; remove this."
            );
            _phase.Assign(
                measured ?? part.PhaseStates?.Invoke((settings.PhaseSign ?? part.PhaseSign) == PhaseSign.Lead ? 1 : -1),
                elements,
                place
            );
            _gain.Assign(replaced.For(part, isPhase: false) ?? part.LossStates, elements, place);
        }
    }

    public ImmutableArray<Channel> Complete()
    {
        var phases = _phase.Complete();
        var gains = HasAttenuators ? _gain.Complete() : Enumerable.Repeat(NoAttenuator, elementCount);
        return [.. phases.Zip(gains, (phase, gain) => new Channel(phase, gain))];
    }

    private sealed class Role(string name, int elementCount)
    {
        private readonly (StateTable States, string Place)?[] _assigned = new (StateTable, string)?[elementCount];

        public bool IsEmpty => _assigned.All(entry => entry is null);

        public void Assign(StateTable? states, int[] elements, string place)
        {
            foreach (var element in states is null ? [] : elements)
            {
                if (_assigned[element] is { } earlier)
                {
                    throw new InvalidInputException(
                        $"{place}.elements",
                        $"element {element} is wired twice: it already has {name} in {earlier.Place}; remove one of the two."
                    );
                }

                _assigned[element] = (states!, place);
            }
        }

        public IEnumerable<StateTable> Complete()
        {
            var missing = Enumerable.Range(0, elementCount).Where(element => _assigned[element] is null).ToArray();
            Require.That(
                missing.Length == 0,
                "banks",
                missing.Length == 1
                    ? $"element {missing[0]} is not wired to {name}; add it to a bank's \"elements\"."
                    : $"elements {NumberList.Format(missing)} are not wired to {name}; add them to a bank's \"elements\"."
            );
            return _assigned.Select(entry => entry!.Value.States);
        }
    }
}

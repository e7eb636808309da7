using System.Numerics.Tensors;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Quantization;

/// <summary>Every channel's <see cref="StateWindows"/> at one frequency, laid out for vectors. Immutable.</summary>
internal sealed class ChannelWindows
{
    public ChannelWindows(StateWindows[] shifters, StateWindows[] attenuators, IEnumerable<ChannelCodes> safeCodes)
    {
        Shifters = new PartBins(shifters);
        Attenuators = new PartBins(attenuators);
        LowestLevels = Padded(shifters.Zip(attenuators, (shifter, attenuator) => TensorPrimitives.Min<float>(shifter.Levels) + attenuator.Levels[0]));
        HighestLevels = Padded(shifters.Zip(attenuators, (shifter, attenuator) => TensorPrimitives.Max<float>(shifter.Levels) + attenuator.Levels[^1]));
        MeanShifterLevels = Padded(shifters.Select(shifter => TensorPrimitives.Average<float>(shifter.Levels)));
        States = [.. shifters.Zip(attenuators, safeCodes).Select(parts => new ChannelStates(new(parts.First), new(parts.Second), parts.Third))];
    }

    public PartBins Shifters { get; }

    public PartBins Attenuators { get; }

    /// <summary>Of the two parts together.</summary>
    public float[] LowestLevels { get; }

    public float[] HighestLevels { get; }

    public float[] MeanShifterLevels { get; }

    public ChannelStates[] States { get; }

    private static float[] Padded(IEnumerable<float> values)
    {
        float[] all = [.. values];
        Array.Resize(ref all, Lanes.Padded(all.Length));
        return all;
    }

    /// <summary>One kind of part, for each channel.</summary>
    internal sealed class PartBins(StateWindows[] parts)
    {
        public StateBin[][] Bins { get; } = Array.ConvertAll(parts, part => part.Bins);

        public float[] Origins { get; } = Padded(parts.Select(part => part.Origin));

        public float[] BinsPerUnit { get; } = Padded(parts.Select(part => part.BinsPerUnit));

        public float[] LastBins { get; } = Padded(parts.Select(part => part.Bins.Length - 1f));
    }

    /// <summary>A part's arrays, one step nearer than through the part.</summary>
    internal readonly struct PartStates(StateWindows part)
    {
        public float[] Levels { get; } = part.Levels;

        public float[] Phases { get; } = part.Phases;

        public short[] Codes { get; } = part.Codes;
    }

    internal readonly record struct ChannelStates(PartStates Shifter, PartStates Attenuator, ChannelCodes SafeCodes);
}

using Beamformer.Dsp.Quantization;

namespace Beamformer.Host.Control.Scans;

/// <summary>The steps of a short pass, so that each is made only once.</summary>
internal sealed class KeptSteps(long count, int elements)
{
    private readonly ChannelCodes[] _codes = new ChannelCodes[count * elements];
    private readonly StepResult[] _results = new StepResult[count];

    /// <summary>How many are there, from the first on.</summary>
    public long Count { get; private set; }

    /// <summary>Takes only the step that comes next.</summary>
    public void Keep(long index, ReadOnlySpan<ChannelCodes> codes, StepResult result)
    {
        if (index == Count)
        {
            codes.CopyTo(CodesAt(index));
            _results[index] = result;
            Count++;
        }
    }

    public StepResult CopyTo(long index, Span<ChannelCodes> codes)
    {
        CodesAt(index).CopyTo(codes);
        return _results[index];
    }

    private Span<ChannelCodes> CodesAt(long index) => _codes.AsSpan((int)index * elements, elements);
}

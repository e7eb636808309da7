using Beamformer.Dsp.Quantization;

namespace Beamformer.Host.Control.Scans;

/// <summary>One pass of steps that were worked out before the scan started.</summary>
internal sealed class KeptSteps(long count, int elements)
{
    private readonly ChannelCodes[] _codes = new ChannelCodes[count * elements];
    private readonly StepResult[] _results = new StepResult[count];

    public void Keep(long index, ReadOnlySpan<ChannelCodes> codes, StepResult result)
    {
        codes.CopyTo(CodesAt(index));
        _results[index] = result;
    }

    public StepResult CopyTo(long index, Span<ChannelCodes> codes)
    {
        CodesAt(index).CopyTo(codes);
        return _results[index];
    }

    private Span<ChannelCodes> CodesAt(long index) => _codes.AsSpan((int)index * elements, elements);
}

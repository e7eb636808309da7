using Beamformer.Dsp.Quantization;
using Beamformer.Hardware.Banks;
using Beamformer.Hardware.Wire;

namespace Beamformer.Hardware.Links;

/// <summary>Remembers the words of a link's open latches, to put them back after traffic that is no frame.</summary>
internal sealed class OpenLatchKeeper
{
    private readonly LinkWiring _wiring;
    private readonly Frame _safe = new();
    private Frame _latched = new();
    private Frame _next = new();
    private bool _isSafe = true;

    public OpenLatchKeeper(LinkWiring wiring, ReadOnlySpan<ChannelCodes> safeCodes)
    {
        _wiring = wiring;
        wiring.EncodeSentLast(new Wanted { Codes = safeCodes }, _safe);
    }

    /// <summary>Whether any traffic would, for a moment, open an attenuator of the safe array.</summary>
    public bool NeedsQuiet => _isSafe && _wiring.SentLast.Any(bank => bank.SetsGain);

    /// <summary>Takes the codes of the beam that is about to be sent.</summary>
    public void Expect(ReadOnlySpan<ChannelCodes> codes)
    {
        _next.Clear();
        _wiring.EncodeSentLast(new Wanted { Codes = codes }, _next);
    }

    public void NoteBeamLatched()
    {
        (_latched, _next) = (_next, _latched);
        _isSafe = false;
    }

    public void NoteSafe() => _isSafe = true;

    /// <summary>Word by word, since a program would replace one that a controller has staged.</summary>
    public void Restore(ILink link)
    {
        var words = (_isSafe ? _safe : _latched).Commit;
        foreach (var step in words.Steps)
        {
            link.Transfer(step.Line, words.BytesOf(step), []);
        }
    }
}

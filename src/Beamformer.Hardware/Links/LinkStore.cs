using Beamformer.Dsp;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Banks;
using Beamformer.Hardware.Controller;
using Beamformer.Hardware.Settings;
using Beamformer.Hardware.Wire;

namespace Beamformer.Hardware.Links;

internal enum StoreKind
{
    /// <summary>The link gets ordinary frames.</summary>
    None,

    /// <summary>The chips' own beam RAM.</summary>
    Chips,

    /// <summary>The controller's table of whole frames.</summary>
    Table,
}

/// <summary>Where one link keeps a list of beams.</summary>
internal sealed class LinkStore
{
    private readonly LinkWiring _wiring;
    private readonly List<Frame> _entries = [];

    public LinkStore(LinkWiring wiring, long tableBytes, long count)
    {
        _wiring = wiring;
        var inChips = wiring.Banks.Select(bank => bank.StoredBeamCapacity).Where(capacity => capacity > 0).DefaultIfEmpty().Min();
        var hasTable = wiring.Settings is ControllerLinkSettings && tableBytes > 0;
        var entryBytes = wiring.WholeBeamFrames().Max(frame => new ProgramWriter().Write(frame).Length) + Protocol.TableEntryOverheadBytes;
        var inTable = hasTable ? Math.Min(tableBytes / entryBytes, ushort.MaxValue) : 0;

        // The chips come first, since a recall from their RAM spares the bus as well as the serial line.
        Kind =
            count <= inChips ? StoreKind.Chips
            : count <= inTable ? StoreKind.Table
            : StoreKind.None;
        var room =
            hasTable && inTable >= inChips ? $"{inTable} in its controller's table of {tableBytes} bytes" : $"{inChips} in its chips";
        Require.That(
            Kind != StoreKind.None || (inChips == 0 && !hasTable),
            "",
            $"there are {count} steps, but link \"{wiring.Name}\" can store {room}; use fewer, or scan without storing."
        );
    }

    public StoreKind Kind { get; }

    /// <summary>The least time from one stored beam to the next.</summary>
    public TimeSpan StepTime(bool changesPath, ReplyTiming? replies, bool isStaged) =>
        Kind switch
        {
            StoreKind.Chips => _wiring
                .Settings.CostOf(_wiring.WholeBeamFrames(recallFollowsRecall: !changesPath))
                .TimeWith(replies, isStaged),
            StoreKind.Table => _wiring.WholeBeamFrames().Max(((ControllerLinkSettings)_wiring.Settings).RecallTime)
                + (replies?.Latency ?? TimeSpan.Zero),
            _ => _wiring.Cost.TimeWith(replies, isStaged),
        };

    /// <summary>Sends a beam to the far end, without changing the RF path. Positions must come in order, from 0.</summary>
    public void Store(ILink link, int position, ChannelCodes[] codes, SignalPath path)
    {
        if (Kind == StoreKind.Chips)
        {
            link.Stage(_wiring.EncodeStore(position, path, codes, new Frame()));
        }
        else if (Kind == StoreKind.Table)
        {
            if (position == 0)
            {
                link.ClearTable();
                _entries.Clear();
            }

            // An entry is a whole frame, so that it is right whatever came before it.
            _entries.Add(_wiring.Encode(new Wanted { Codes = codes, Path = path }, new Frame()));
            link.AppendToTable(_entries[position]);
        }
    }

    /// <summary>The frame that the controller's table holds at a position.</summary>
    public Frame EntryAt(int position) => _entries[position];
}

using Beamformer.Dsp;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Host.Control.Scans;

/// <summary>One command at a series of frequencies: a list of hops, or the frequency axis of a sweep.</summary>
internal sealed class FrequencySteps : IScanSteps
{
    // A sweep's default order is looked up at about this many frequencies, and found by bisection between those that differ.
    private const int OrderSamples = 1024;

    private readonly Func<long, double> _frequencyHz;

    // The default order follows the frequency unless the level is held, so each run of one order has a command of its own.
    private readonly List<long> _runStarts = [];
    private readonly List<BeamCommand> _runCommands = [];

    private FrequencySteps(
        BeamCommand command,
        FrequencyBand span,
        bool holdsLevel,
        long count,
        Func<long, double> frequencyHz,
        long stride,
        PencilOrders orders
    )
    {
        (Count, _frequencyHz) = (count, frequencyHz);
        command = holdsLevel && command.HoldLevel is null ? command with { HoldLevel = span } : command;
        InvalidInputException.Within("command", () => (At(span.MinHz), At(span.MaxHz)));
        var byOrder = new Dictionary<int, BeamCommand>();
        StartRun(0);
        FindRuns(0, count - 1);

        BeamCommand At(double hz) => orders.Checked(command with { FrequencyHz = hz });

        int OrderAt(long index) => orders.DefaultFor(command, frequencyHz(index)) ?? -1;

        void StartRun(long index)
        {
            _runStarts.Add(index);
            _runCommands.Add(byOrder.GetValueOrDefault(OrderAt(index)) ?? (byOrder[OrderAt(index)] = At(frequencyHz(index))));
        }

        void FindRuns(long low, long high)
        {
            var differs = OrderAt(low) != OrderAt(high);
            if (differs && high - low == 1)
            {
                StartRun(high);
            }
            else if (differs || high - low > stride)
            {
                FindRuns(low, (low + high) / 2);
                FindRuns((low + high) / 2, high);
            }
        }
    }

    public long Count { get; }

    public long FrequencyPeriod => Count;

    public ScanStep this[long index]
    {
        get
        {
            var run = _runStarts.BinarySearch(index);
            return new ScanStep(_runCommands[run < 0 ? ~run - 1 : run], _frequencyHz(index));
        }
    }

    public static FrequencySteps Of(HopsRequest hops, PencilOrders orders)
    {
        double[] listHz = [.. hops.FrequenciesHz];
        Require.That(
            listHz.Length is >= 1 and <= ScanRequest.MaxListLength,
            "frequenciesHz",
            $"there are {listHz.Length}; give 1 to {ScanRequest.MaxListLength}."
        );
        foreach (var (index, frequencyHz) in listHz.Index())
        {
            CommandValidation.CheckFrequency(frequencyHz, orders.Array, $"frequenciesHz[{index}]");
        }

        return new FrequencySteps(
            hops.Command,
            new FrequencyBand(listHz.Min(), listHz.Max()),
            hops.HoldLevel,
            listHz.Length,
            index => listHz[index],
            1,
            orders
        );
    }

    public static FrequencySteps Of(SweepRequest sweep, PencilOrders orders)
    {
        if (sweep.FrequencyHz is not { } range)
        {
            var fixedHz = sweep.Command.FrequencyHz;
            return new FrequencySteps(sweep.Command, new FrequencyBand(fixedHz, fixedHz), holdsLevel: false, 1, _ => fixedHz, 1, orders);
        }

        CommandValidation.CheckFrequency(range.From, orders.Array, "frequencyHz.from");
        CommandValidation.CheckFrequency(range.To, orders.Array, "frequencyHz.to");
        var axis = SweepAxis.Of(range, "frequencyHz");
        var span = new FrequencyBand(Math.Min(range.From, range.To), Math.Max(range.From, range.To));
        return new FrequencySteps(
            sweep.Command,
            span,
            sweep.HoldLevel,
            axis.Count,
            index => axis[index],
            Math.Max(1, axis.Count / OrderSamples),
            orders
        );
    }
}

using Beamformer.Hardware.Wire;

namespace Beamformer.Hardware.Links;

/// <summary>
/// A link whose bus the host drives itself. It also stands in for a simulated controller, whose table is then the host's own copy.
/// </summary>
internal sealed class DirectLink(IBus bus) : ILink
{
    public TimeSpan? PollInterval => null;

    public long Retries => 0;

    public long TableBytes => Controller.EmulatedController.TableBytes;

    public ReplyTiming? Replies => null;

    public IBus Bus => bus;

    public void Open(Frame safeFrame, CancellationToken cancellation) => bus.Open();

    public void Transfer(int select, ReadOnlySpan<byte> sent, Span<byte> received) => bus.Transfer(select, sent, received);

    public void Stage(Frame frame) => frame.Stage.RunOn(bus);

    public void Commit(Frame frame) => frame.Commit.RunOn(bus);

    public void Apply(Frame frame)
    {
        Stage(frame);
        Commit(frame);
    }

    public void ClearTable() { }

    public void AppendToTable(Frame frame) { }

    public void Recall(int entry, Frame frame) => Apply(frame);

    public void Poll() { }

    public void Salvage(Frame safeFrame)
    {
        var failedSelects = new HashSet<int>();
        foreach (var program in new[] { safeFrame.Stage, safeFrame.Commit })
        {
            foreach (var step in program.Steps)
            {
                // A pulse after a failed write would latch whatever the chips last overheard.
                var select = step.Kind == BusStepKind.Write ? step.Line : step.LatchedSelect;
                if (select is null || !failedSelects.Contains(select.Value))
                {
                    TryRun(program, step, failedSelects);
                }
            }
        }
    }

    public void Close() => bus.Close();

    private void TryRun(BusProgram program, BusStep step, HashSet<int> failedSelects)
    {
        try
        {
            program.Run(step, bus);
        }
        catch (LinkException)
        {
            // The fault is reported already. The other selects may still work.
            failedSelects.UnionWith(step.Kind == BusStepKind.Write ? [step.Line] : []);
        }
    }
}

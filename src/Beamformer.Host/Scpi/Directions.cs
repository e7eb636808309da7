using Beamformer.Host.Control.Scans;

namespace Beamformer.Host.Scpi;

/// <summary>A direction's two pairs of commands, which beams and nulls share. Either can be asked for, whichever was given.</summary>
internal static class Directions
{
    public static Pointing Read(Call call) => new(false, Quantity.Theta.Read(call[0]), Quantity.Turn.Read(call[1]));

    public static void Direction(this CommandTable table, string header, Func<Call, Pointing> get, Func<Call, Pointing, Task> set)
    {
        table.Command($"{header}:DIRection", 2, call => set(call, Read(call)));
        table.Query($"{header}:DIRection", call =>
        {
            var pointing = get(call).AsAngles(call.Setup.Array.Mounting);
            return Replies.List(pointing.TiltDeg, pointing.TurnDeg);
        });
        table.Command($"{header}:AZEL", 2, call =>
            set(call, new Pointing(true, Quantity.Elevation.Read(call[1]), Quantity.Turn.Read(call[0])))
        );
        table.Query($"{header}:AZEL", call =>
        {
            var pointing = get(call).AsCompass(call.Setup.Array.Mounting);
            return Replies.List(pointing.TurnDeg, pointing.TiltDeg);
        });
    }
}

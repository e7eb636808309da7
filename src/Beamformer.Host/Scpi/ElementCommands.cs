namespace Beamformer.Host.Scpi;

/// <summary>An element's number is a parameter and not a suffix, since elements count from 0 everywhere else.</summary>
internal static class ElementCommands
{
    public static CommandTable AddElements(this CommandTable table)
    {
        table.Query("ELEMent:COUNt", call => Replies.Of(call.Setup.Array.Count));
        table.Command("ELEMent[:STATe]", 2, call =>
            call.Instrument.Elements.SwitchAsync(call.Caller, ElementOf(call), call[1].AsBoolean())
        );
        table.Query("ELEMent[:STATe]", call => Replies.Of(!call.Setup.Array.Disabled.Contains(ElementOf(call))), 1, 1);
        table.Query("ELEMent:DISabled", call =>
            call.Setup.Array.Disabled is { Count: > 0 } disabled ? Replies.List(disabled.Select(element => (double?)element)) : "-1"
        );
        table.Query(
            "ELEMent:POSition",
            call =>
            {
                var positionM = call.Setup.Array.PositionsM[ElementOf(call)];
                return Replies.List(positionM.X, positionM.Y, positionM.Z);
            },
            1,
            1
        );
        table.Query(
            "ELEMent:CODes",
            call =>
            {
                var codes = call.Snapshot.Hardware.Codes;
                return Replies.List(
                    (call.Parameters.Count == 0 ? codes : [codes[ElementOf(call)]]).SelectMany(pair =>
                        new double?[] { pair.PhaseCode, pair.AttenuationCode }
                    )
                );
            },
            most: 1
        );
        return table;
    }

    private static int ElementOf(Call call) => Quantity.Count(0, call.Setup.Array.Count - 1).ReadWhole(call[0]);
}

"""The robots' colours, which pictures and pages share."""

# From Okabe and Ito's and from Paul Tol's palettes for colour-blind readers, ordered so that the
# first six stay apart when pale. They mean a robot and nothing else; shapes repeat the difference.
ROBOT_COLOURS = (
    *("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#332288", "#999933"),
    *("#56B4E9", "#D55E00", "#882255", "#44AA99", "#AA4499", "#F0E442"),
)
